// Functions that are a system call and no more. They reach its handler without
// a trap; getcpu would otherwise ask the host.

#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdarg>
#include <cstdint>

#include "base/host/call.h"
#include "shim/native/traps.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

// These need the registers of a trap.
bool MakesThreadOrProcess(int64_t number) {
  return number == SYS_clone || number == SYS_clone3;
}

[[gnu::always_inline]] inline int64_t Perform(const SystemCall& call) {
  if (!InProgram() || MakesThreadOrProcess(call.number)) {
    const auto& [a, b, c, d, e, f] = call.arguments;
    return NEXT(syscall)(call.number, a, b, c, d, e, f);
  }
  const int64_t result =
      MakeSystemCall(call, nullptr, __builtin_return_address(0));
  if (result >= 0 || result < -4095) return result;
  Worker::Current().executor->SetErrno(CurrentThread(),
                                       static_cast<int>(-result));
  return -1;
}

}  // namespace

extern "C" {

int64_t syscall(int64_t number, ...) noexcept {
  SystemCall call{.number = number};
  va_list arguments;
  va_start(arguments, number);
  for (int64_t& argument : call.arguments)
    argument = va_arg(arguments, int64_t);
  va_end(arguments);
  return Perform(call);
}

int sched_yield() noexcept {
  return static_cast<int>(Perform({.number = SYS_sched_yield}));
}

int getcpu(unsigned* core, unsigned* node) noexcept {
  return static_cast<int>(
      Perform({SYS_getcpu, {host::ToRegister(core), host::ToRegister(node)}}));
}

int sched_getcpu() noexcept {
  unsigned core = 0;
  Perform({SYS_getcpu, {host::ToRegister(&core)}});
  return static_cast<int>(core);
}

}  // extern "C"

}  // namespace rtshim
