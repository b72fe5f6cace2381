// The guard of something that the first thread to come initialises, while the
// others wait.

#ifndef RTSHIM_OSMODEL_SYNC_INIT_GUARD_H_
#define RTSHIM_OSMODEL_SYNC_INIT_GUARD_H_

#include <cstdint>

#include "osmodel/process/caller.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

struct GuardState {
  uint8_t done;
  int32_t owner;  // The tid of the thread that is at work, or zero.
};

// True if the caller is to initialise, and then to call EndInitialising().
bool BeginInitialising(Caller& self, Waitable<GuardState> guard);
// Unless it is `done`, another thread may try.
void EndInitialising(Caller& self, Waitable<GuardState> guard, bool done);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_INIT_GUARD_H_
