// The simulated program's memory, as the runtime reaches it.
//
// It lies in the runtime's own address space. As for the program itself, a bad
// address faults, unless CanRead() or CanWrite() is asked first.

#ifndef RTSHIM_SHIM_SIMULATION_GUEST_MEMORY_H_
#define RTSHIM_SHIM_SIMULATION_GUEST_MEMORY_H_

#include <climits>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "base/host/probe.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

// The address of a `T`, which has the layout of the program's ABI.
template <typename T>
struct GuestPtr {
  explicit operator bool() const { return address != 0; }

  Address address = 0;
};

class GuestMemory {
 public:
  // The program's address 0 is the host's `base`.
  explicit GuestMemory(uintptr_t base) : base_(base) {}

  // Only for a `T` whose layout is the same in every ABI. Null stays null.
  template <typename T = char>
  T* At(Address address) const {
    return address == 0 ? nullptr : reinterpret_cast<T*>(base_ + address);
  }
  Address AddressOf(const volatile void* pointer) const {
    return reinterpret_cast<uintptr_t>(pointer) - base_;
  }
  std::span<char> Bytes(Address address, uint64_t size) const {
    return {At(address), size};
  }
  std::string_view String(Address address, size_t most = PATH_MAX) const {
    return {At(address), strnlen(At(address), most)};
  }

  // False if any of the range is not mapped that way.
  bool CanRead(Address address, uint64_t size) const {
    return host::CanRead(At(address), size);
  }
  bool CanWrite(Address address, uint64_t size) const {
    return host::CanWrite(At(address), size);
  }

 private:
  const uintptr_t base_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_GUEST_MEMORY_H_
