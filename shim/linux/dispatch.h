// System calls: the runtime as the program's kernel.
//
// libc's calls to itself cannot be interposed, and some libraries issue system
// calls inline. So the host traps every one that the program makes (syscall
// user dispatch), and it is performed here. Replaced functions reach the same
// handlers without the cost of a trap.
//
// A handler returns a result or a negated error number. When a signal handler
// is waiting to run it returns -EINTR, or kRestart where SA_RESTART applies.

#ifndef RTSHIM_SHIM_LINUX_DISPATCH_H_
#define RTSHIM_SHIM_LINUX_DISPATCH_H_

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "shim/native/host/host.h"
#include "shim/native/call.h"
#include "shim/native/native_thread.h"

namespace rtshim {

inline constexpr int64_t kRestart = -512;

namespace sys {
#define FAMILY(title)
#define FUNCTION(name)
#define SYSCALL(name) int64_t name(Thread& self);
#define UNORDERED(name) SYSCALL(name)
#define REFUSED(name)
#include "shim/replaced_calls.def"
#undef FAMILY
#undef FUNCTION
#undef SYSCALL
#undef UNORDERED
#undef REFUSED
}  // namespace sys

// Also after a fork.
void TrapSystemCalls();

// From the program's side of the runtime, and back to `destination`.
int64_t PerformSystemCall(const SystemCall& call, const void* destination);

// Makes the thread's call on the host as it stands.
int64_t CallHost(const Thread& self);
// The same, with its cost, and with its effect on the other threads.
int64_t PassToHost(Thread& self);
// Lets the others see what a call on the host has done; returns `result`.
int64_t AfterHostCall(Thread& self, int64_t result);

template <typename... Parameters>
int64_t WithArguments(int64_t (*body)(Thread&, Parameters...), Thread& self) {
  return [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
    return body(self,
                host::FromRegister<Parameters>(self.call.arguments[kIndex])...);
  }(std::index_sequence_for<Parameters...>());
}

// Starts the handler of a call in the table. Its body also has `self`.
#define SYSTEM_CALL(name, ...)                                              \
  static int64_t Handle_##name(Thread& self __VA_OPT__(, ) __VA_ARGS__);    \
  int64_t sys::name(Thread& self) {                                         \
    return WithArguments(Handle_##name, self);                              \
  }                                                                         \
  static int64_t Handle_##name([[maybe_unused]] Thread& self __VA_OPT__(, ) \
                                   __VA_ARGS__)

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DISPATCH_H_
