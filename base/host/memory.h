// Mappings of the host's memory. None has swap space reserved for it.

#ifndef RTSHIM_BASE_HOST_MEMORY_H_
#define RTSHIM_BASE_HOST_MEMORY_H_

#include <cstddef>

namespace rtshim::host {

// Zeroed private memory, away from the program's mappings, whose addresses must
// not depend on rtshim's. Ends the process if there is none.
void* MapMemory(size_t size);

// Zeroed memory that can be mapped a second time. Null if there is none.
void* MapSharedMemory(size_t size);

void Unmap(void* address, size_t size);

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_MEMORY_H_
