// How the handler of a system call is written.
//
// A handler checks its arguments, translates them and calls osmodel/, or else
// the host. It returns a result or a negated error number. When a signal
// handler is waiting to run that is -EINTR, or kRestart where SA_RESTART
// applies.

#ifndef RTSHIM_SHIM_LINUX_HANDLER_H_
#define RTSHIM_SHIM_LINUX_HANDLER_H_

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "osmodel/sched/wait_key.h"
#include "shim/linux/guest_thread.h"

namespace rtshim {
namespace sys {

#define FAMILY(title)
#define FUNCTION(name)
#define SYSCALL(name) int64_t name(GuestThread& self);
#define UNORDERED(name) SYSCALL(name)
#define REFUSED(name)
#include "shim/replaced_calls.def"
#undef FAMILY
#undef FUNCTION
#undef SYSCALL
#undef UNORDERED
#undef REFUSED

}  // namespace sys

// An integer, or a GuestPtr.
template <typename T>
T FromArgument(int64_t argument) {
  if constexpr (std::is_integral_v<T>) {
    return static_cast<T>(argument);
  } else {
    return {static_cast<Address>(argument)};
  }
}

template <typename... Parameters>
int64_t WithArguments(int64_t (*body)(GuestThread&, Parameters...),
                      GuestThread& self) {
  return [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
    return body(self, FromArgument<Parameters>(self.call.arguments[kIndex])...);
  }(std::index_sequence_for<Parameters...>());
}

// Starts the handler of a call in replaced_calls.def. Its body also has `self`.
#define SYSTEM_CALL(name, ...)                                                \
  static int64_t Handle_##name(GuestThread& self __VA_OPT__(, ) __VA_ARGS__); \
  int64_t sys::name(GuestThread& self) {                                      \
    return WithArguments(Handle_##name, self);                                \
  }                                                                           \
  static int64_t Handle_##name(                                               \
      [[maybe_unused]] GuestThread& self __VA_OPT__(, ) __VA_ARGS__)

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_HANDLER_H_
