// The program's mappings of device registers.
//
// The host gets pages that cannot be touched, so that each access faults and
// becomes a transaction. A device of type memory is mapped as it is.

#ifndef RTSHIM_SHIM_LINUX_DEVICES_MAPPINGS_H_
#define RTSHIM_SHIM_LINUX_DEVICES_MAPPINGS_H_

#include <cstdint>
#include <vector>

#include "hal/devices/board.h"
#include "hal/devices/device.h"

namespace rtshim {

struct RegisterMapping {
  int64_t begin;
  int64_t end;
  int protection;
  Device* device;  // Null: `offset` is a physical address.
  int64_t offset;
};

class RegisterMappings {
 public:
  // Valid until the thread suspends. Null if there is none.
  const RegisterMapping* At(int64_t address) const;
  bool Overlap(int64_t begin, int64_t size) const;

  // Maps what `wanted` describes, at its place if `flags` fix that. Returns as
  // mmap does.
  int64_t Map(Board& board, RegisterMapping wanted, int flags);
  // Takes the range out of the mappings, and returns what was in it.
  std::vector<RegisterMapping> Cut(int64_t begin, int64_t size);
  int64_t Protect(int64_t begin, int64_t size, int protection);

 private:
  void Expose(const RegisterMapping& mapping, Device& device, int64_t base);

  std::vector<RegisterMapping> mappings_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DEVICES_MAPPINGS_H_
