
#include "shim/native/host/host.h"

#include <dlfcn.h>
#include <sys/prctl.h>

#include "base/host/call.h"

// From the linker.
extern "C" [[gnu::visibility("hidden")]] const char __ehdr_start[], _etext[],
    __start_rtshim_untrapped[], __stop_rtshim_untrapped[];

// What Abseil's static code has for libc's variable, which it could not reach
// from a shared library; see --wrap in shim/BUILD. Only a failed self-check of
// StrFormat's parser would use it.
extern "C" [[gnu::visibility("hidden")]] void* const __wrap_stderr = nullptr;

namespace rtshim::host {
namespace {

constexpr uint64_t kHasRestorer = 0x04000000;

// The kernel's struct sigaction, which differs from libc's.
struct KernelAction {
  SignalHandler handler;
  uint64_t flags;
  void (*restorer)();
  uint64_t mask;
};

}  // namespace

void SetSignalAction(int number, SignalHandler handler, uint64_t flags,
                     uint64_t mask) {
  const KernelAction action{handler, flags | SA_SIGINFO | kHasRestorer,
                            rtshim_signal_return, mask};
  Call(SYS_rt_sigaction, number, &action, nullptr, sizeof(mask));
}

bool TrapSystemCallsWhile(const volatile uint8_t* selector) {
  const int64_t begin = ToRegister(&__start_rtshim_untrapped[0]);
  return Call(SYS_prctl, PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_ON,
              begin, ToRegister(&__stop_rtshim_untrapped[0]) - begin,
              selector) == 0;
}

bool InRuntimeCode(const void* address) {
  return address >= __ehdr_start && address < _etext;
}

void* NextDefinition(const char* name) { return dlsym(RTLD_NEXT, name); }

}  // namespace rtshim::host
