// A system call that leaves errno alone and that nothing can interpose, for
// models that run inside a simulated program.

#ifndef RTSHIM_HAL_PARTS_SYSTEM_CALL_H_
#define RTSHIM_HAL_PARTS_SYSTEM_CALL_H_

#include <sys/syscall.h>

#include <array>
#include <cstdint>
#include <type_traits>

namespace rtshim {

// Returns a negated error number on failure.
template <typename... Arguments>
int64_t RawSystemCall(int64_t number, Arguments... arguments) {
  [[maybe_unused]] const auto word = []<typename T>(T value) {
    if constexpr (std::is_pointer_v<T>) {
      return reinterpret_cast<int64_t>(value);
    } else {
      return static_cast<int64_t>(value);
    }
  };
  const std::array<int64_t, 6> words{word(arguments)...};
  register int64_t r10 asm("r10") = words[3];
  register int64_t r8 asm("r8") = words[4];
  register int64_t r9 asm("r9") = words[5];
  asm volatile("syscall"
               : "+a"(number)
               : "D"(words[0]), "S"(words[1]), "d"(words[2]), "r"(r10), "r"(r8),
                 "r"(r9)
               : "rcx", "r11", "memory");
  return number;
}

}  // namespace rtshim

#endif  // RTSHIM_HAL_PARTS_SYSTEM_CALL_H_
