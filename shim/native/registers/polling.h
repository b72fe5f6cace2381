// Skips the rounds of a loop that polls a register.
//
// The annotation knows when a loop changes nothing. If such a loop reads one
// register, whose value only an event can change, then every round up to the
// next event is the same. Those rounds are charged and counted without a fault
// for each.

#ifndef RTSHIM_SHIM_NATIVE_REGISTERS_POLLING_H_
#define RTSHIM_SHIM_NATIVE_REGISTERS_POLLING_H_

#include <cstdint>

#include "shim/simulation/device_access.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// Before Enter(): whether the thread has come round such a loop since it last
// left the runtime.
inline bool HasSpun(const Thread& self) {
  return self.spin.entry_mark == self.entries;
}

// `self` has just read `size` bytes with the instruction at `code`.
void SkipPolls(Thread& self, bool has_spun, int64_t code, RegisterPlace place,
               int size);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_REGISTERS_POLLING_H_
