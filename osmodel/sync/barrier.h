// Barriers.

#ifndef RTSHIM_OSMODEL_SYNC_BARRIER_H_
#define RTSHIM_OSMODEL_SYNC_BARRIER_H_

#include <cstdint>

#include "osmodel/process/caller.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

struct BarrierState {
  uint32_t arrived;
  uint32_t round;
  uint32_t count;  // Of the threads that make a round.
};

// True for the last thread to arrive.
bool AwaitBarrier(Caller& self, Waitable<BarrierState> barrier);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_BARRIER_H_
