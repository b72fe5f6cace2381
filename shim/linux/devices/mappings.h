// The program's mappings of device registers.
//
// The host gets pages that cannot be touched, so that each access faults and
// becomes a transaction. A device of type memory is mapped as it is.

#ifndef RTSHIM_SHIM_LINUX_DEVICES_MAPPINGS_H_
#define RTSHIM_SHIM_LINUX_DEVICES_MAPPINGS_H_

#include <cstdint>

#include "hal/devices/board.h"

namespace rtshim {

struct RegisterMapping {
  int64_t begin;
  int64_t end;
  int protection;
  Device* device;  // Null: `offset` is a physical address.
  int64_t offset;
};

// Valid until the thread suspends. Null if there is none.
const RegisterMapping* MappingAt(int64_t address);
bool MapsRegisters(int64_t begin, int64_t size);

// Maps what `wanted` describes, at its place if `flags` fix that. Returns as
// mmap does.
int64_t MapRegisters(Board& board, RegisterMapping wanted, int flags);
void ForgetMappings(int64_t begin, int64_t size);
int64_t ProtectMappings(int64_t begin, int64_t size, int protection);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DEVICES_MAPPINGS_H_
