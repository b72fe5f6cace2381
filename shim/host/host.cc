#include "shim/host/host.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <cerrno>
#include <ctime>
#include <utility>

// From the linker.
extern "C" [[gnu::visibility("hidden")]] const char __ehdr_start[], _etext[];

namespace rtshim::host {
namespace {

constexpr uint64_t kHasRestorer = 0x04000000;

int64_t ToNanos(const timespec& time) {
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

int (*libc_clock_gettime)(clockid_t, timespec*) = nullptr;

}  // namespace

int64_t WriteAll(int fd, std::string_view text) {
  while (!text.empty()) {
    const int64_t written = Call(SYS_write, fd, text.data(), text.size());
    if (written < 0 && written != -EINTR && written != -EAGAIN) return written;
    if (written > 0) text.remove_prefix(written);
  }
  return 0;
}

void* MapMemory(size_t size) {
  // Away from the program's mappings, whose addresses must not depend on these.
  static uint64_t next = uint64_t{0x6000} << 32;
  const uint64_t hint = std::exchange(next, (next + size + 0x1fff) & -0x1000);
  const int64_t address =
      Call(SYS_mmap, hint, size, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address < 0) {
    WriteAll(STDERR_FILENO,
             "rtshim: out of memory; raise the limit (ulimit -v) or simulate "
             "a smaller target\n");
    Call(SYS_exit_group, 125);
  }
  return FromRegister<void*>(address);
}

int64_t MonotonicNanos() {
  if (libc_clock_gettime == nullptr) {
    libc_clock_gettime = reinterpret_cast<decltype(libc_clock_gettime)>(
        NextDefinition("clock_gettime"));
  }
  timespec time{};
  libc_clock_gettime(CLOCK_MONOTONIC, &time);
  return ToNanos(time);
}

int64_t CpuNanos() {
  timespec time{};
  Call(SYS_clock_gettime, CLOCK_THREAD_CPUTIME_ID, &time);
  return ToNanos(time);
}

void SetSignalAction(int number, SignalHandler handler, uint64_t flags,
                     uint64_t mask) {
  const SignalAction action{handler, flags | SA_SIGINFO | kHasRestorer,
                            rtshim_signal_return, mask};
  Call(SYS_rt_sigaction, number, &action, nullptr, sizeof(mask));
}

uint64_t SetSignalMask(uint64_t mask) {
  uint64_t before = 0;
  Call(SYS_rt_sigprocmask, SIG_SETMASK, &mask, &before, sizeof(mask));
  return before;
}

bool TrapSystemCallsWhile(const volatile uint8_t* selector) {
  const int64_t begin = ToRegister(&rtshim_untrapped_begin[0]);
  return Call(SYS_prctl, PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_ON,
              begin, ToRegister(&rtshim_untrapped_end[0]) - begin,
              selector) == 0;
}

bool InRuntimeCode(const void* address) {
  return address >= __ehdr_start && address < _etext;
}

void* NextDefinition(const char* name) { return dlsym(RTLD_NEXT, name); }

}  // namespace rtshim::host
