// Tells the cache model how the host has laid out the program's memory.

#ifndef RTSHIM_SHIM_NATIVE_HOST_MEMORY_H_
#define RTSHIM_SHIM_NATIVE_HOST_MEMORY_H_

#include <cstddef>
#include <cstdint>

#include "osmodel/sched/dispatcher.h"
#include "target/target.h"

namespace rtshim {

class MemorySystem;

// Comes first of all.
void NoteArguments(char** arguments);
// Room for the records of one stretch.
void* ReserveRecordBuffer(const Target& target);
// It lasts as long as the process.
MemorySystem& StartMemorySystem(const Target& target, Kernel& kernel);

// These do nothing unless caches are modelled.
void NoteMapped(uintptr_t begin, size_t size);
void NoteUnmapped(uintptr_t begin, size_t size);
// The program's frames on the main stack will lie below `top`, a page's start.
void NoteMainStack(uintptr_t top);

// Tells the shared libraries apart. Null if `address` is in the program itself.
const void* LibraryOf(const void* address);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_HOST_MEMORY_H_
