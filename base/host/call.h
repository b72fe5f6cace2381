// System calls to the host's kernel, for code that runs inside a simulated
// program.
//
// Such code may be entered from anywhere in the program, with libc's locks held
// and another thread's TLS in place. So it makes its own system calls, which
// return a negated error number, never touch errno and are never trapped.

#ifndef RTSHIM_BASE_HOST_CALL_H_
#define RTSHIM_BASE_HOST_CALL_H_

#include <sys/syscall.h>

#include <array>
#include <cstdint>
#include <string>
#include <type_traits>

// In call_x86_64.S. It lies in the section rtshim_untrapped.
extern "C" int64_t rtshim_host_call(int64_t number, int64_t a, int64_t b,
                                    int64_t c, int64_t d, int64_t e, int64_t f);

namespace rtshim::host {

template <typename T>
int64_t ToRegister(T value) {
  if constexpr (std::is_null_pointer_v<T>) {
    return 0;
  } else if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<int64_t>(value);
  } else {
    return static_cast<int64_t>(value);
  }
}

template <typename T>
T FromRegister(int64_t value) {
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<T>(value);  // NOLINT(performance-no-int-to-ptr)
  } else {
    return static_cast<T>(value);
  }
}

template <typename... Args>
int64_t Call(int64_t number, Args... args) {
  const std::array<int64_t, 6> r{ToRegister(args)...};
  return rtshim_host_call(number, r[0], r[1], r[2], r[3], r[4], r[5]);
}

// The text of an error number, whatever the locale.
std::string ErrorText(int64_t number);

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_CALL_H_
