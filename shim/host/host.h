// The host's kernel, as the runtime reaches it.
//
// The runtime may be entered from anywhere in the program, with libc's locks
// held and another thread's TLS in place. So it makes its own system calls,
// which return a negated error number and never touch errno.

#ifndef RTSHIM_SHIM_HOST_HOST_H_
#define RTSHIM_SHIM_HOST_HOST_H_

#include <sys/syscall.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include "shim/host/machine.h"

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

// Returns 0 or a negated error number.
int64_t WriteAll(int fd, std::string_view text);

// Zeroed private memory. Ends the process if there is none.
void* MapMemory(size_t size);

// Real elapsed time, without a system call where the host allows that.
int64_t MonotonicNanos();
// CPU time of this host thread.
int64_t CpuNanos();

// The kernel's struct sigaction, which differs from libc's.
struct SignalAction {
  SignalHandler handler = nullptr;
  uint64_t flags = 0;
  void (*restorer)() = nullptr;
  uint64_t mask = 0;
};

void SetSignalAction(int number, SignalHandler handler, uint64_t flags,
                     uint64_t mask);
// Returns the mask before.
uint64_t SetSignalMask(uint64_t mask);

// This host thread's system calls raise SIGSYS while `*selector` is 1, unless
// they are made here. False if the host cannot do that.
bool TrapSystemCallsWhile(const volatile uint8_t* selector);

// Whether `address` is in librtshim's code.
bool InRuntimeCode(const void* address);

// The definition that librtshim's own hides, or null.
void* NextDefinition(const char* name);

}  // namespace rtshim::host

#endif  // RTSHIM_SHIM_HOST_HOST_H_
