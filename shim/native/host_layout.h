// Tells the cache model how the host has laid out the program's memory.

#ifndef RTSHIM_SHIM_NATIVE_HOST_LAYOUT_H_
#define RTSHIM_SHIM_NATIVE_HOST_LAYOUT_H_

#include <cstdint>

#include "shim/simulation/memory/memory_system.h"
#include "target/target.h"

namespace rtshim {

class HostLayout {
 public:
  // Before the program can have changed its arguments.
  explicit HostLayout(char** arguments);

  // The heap, the main stack and the arguments.
  void Describe(MemorySystem& memory) const;
  // The program's frames on the main stack will lie below `top`, a page's
  // start. `memory` is null unless caches are modelled.
  void MoveMainStack(uintptr_t top, MemorySystem* memory);

 private:
  const uintptr_t arguments_;
  const uintptr_t first_string_;
  uintptr_t main_stack_top_;
};

// Room for the records of one stretch.
void* ReserveRecordBuffer(const Target& target);

// Tells the shared libraries apart. Null if `address` is in the program itself.
const void* LibraryOf(const void* address);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_HOST_LAYOUT_H_
