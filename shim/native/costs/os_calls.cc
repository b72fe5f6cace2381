#include "shim/native/costs/os_calls.h"

#include <algorithm>
#include <string>

namespace rtshim {
namespace {

// Each has a space before and after it.
constexpr std::string_view kSymbolsOfLibc =
#include "shim/native/costs/libc_symbols.inc"
    " ";

constexpr std::string_view kOtherWrappers =
    " _Exit _exit eventfd_read eventfd_write fstatat fstatat64 isatty killpg "
    "nice posix_fadvise posix_fadvise64 posix_madvise pselect tcdrain tcflush "
    "tcgetattr tcsetattr timespec_get ualarm wait wait3 "
    // Of _FORTIFY_SOURCE.
    "__mq_open_2 __open_2 __open64_2 __openat_2 __openat64_2 __poll_chk "
    "__ppoll_chk __pread_chk __pread64_chk __read_chk __readlink_chk "
    "__recv_chk __recvfrom_chk "
    // Of std::thread, std::condition_variable and std::future.
    "_ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_"
    "deleteIS1_EEPFvvE "
    "_ZNSt6thread4joinEv _ZNSt6thread6detachEv "
    "_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE "
    "_ZNSt28__atomic_futex_unsigned_base19_M_futex_notify_allEPj "
    "_ZNSt28__atomic_futex_unsigned_base19_M_futex_wait_untilEPjjbNSt6chrono8"
    "durationIlSt5ratioILl1ELl1EEEENS2_IlS3_ILl1ELl1000000000EEEE "
    "_ZNSt28__atomic_futex_unsigned_base26_M_futex_wait_until_steadyEPjjbNSt6"
    "chrono8durationIlSt5ratioILl1ELl1EEEENS2_IlS3_ILl1ELl1000000000EEEE ";

bool IsIn(std::string_view symbols, std::string_view symbol) {
  return symbols.find(" " + std::string(symbol) + " ") != std::string::npos;
}

}  // namespace

bool IsForOs(std::string_view symbol) {
  return IsIn(kOtherWrappers, symbol) ||
         (IsNamedLikeSystemCall(symbol) && IsIn(kSymbolsOfLibc, symbol));
}

bool IsNamedLikeSystemCall(std::string_view symbol) {
  constexpr std::string_view kFamilies[] = {
      "pthread_", "sem_", "sched_", "clock", "thrd_",
      "mtx_",     "cnd_", "sig",    "timer", "mq_"};
  constexpr std::string_view kWrappers[] = {
      "sleep",  "usleep", "raise", "syscall", "pread",
      "pwrite", "send",   "recv",  "waitpid", "call_once",
#include "shim/native/costs/system_call_names.inc"
  };
  if (symbol.ends_with("64")) symbol.remove_suffix(2);  // For large files.
  return std::ranges::count(kWrappers, symbol) > 0 ||
         std::ranges::any_of(kFamilies, [&](std::string_view start) {
           return symbol.starts_with(start);
         });
}

}  // namespace rtshim
