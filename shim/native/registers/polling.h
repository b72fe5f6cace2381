// Skips the rounds of a loop that polls a register.
//
// The annotation knows when a loop changes nothing. If such a loop reads one
// register, whose value only an event can change, then every round up to the
// next event is the same. Those rounds are charged and counted without a fault
// for each.

#ifndef RTSHIM_SHIM_NATIVE_REGISTERS_POLLING_H_
#define RTSHIM_SHIM_NATIVE_REGISTERS_POLLING_H_

#include <cstdint>

#include "base/time.h"
#include "osmodel/process/thread.h"
#include "shim/simulation/device_access.h"
#include "shim/simulation/simulated_thread.h"

namespace rtshim {

class PollSkipper {
 public:
  // `self` has just read `size` bytes with the instruction at `code`, and
  // before that `has_spun` round such a loop.
  void NoteRead(SimulatedThread& self, bool has_spun, int64_t code,
                RegisterPlace place, int size);

 private:
  struct Poll {
    const Thread* thread = nullptr;
    uint64_t call = 0;
    int64_t code = 0;
    RegisterPlace place;
    Time time;
    int64_t instructions = 0;
    Time alone_until;
    int quiet_rounds = 0;
  };

  // One is enough: a round in which another thread acted is not counted anyway.
  Poll last_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_REGISTERS_POLLING_H_
