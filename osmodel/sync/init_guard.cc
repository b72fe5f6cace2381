
#include "osmodel/sync/init_guard.h"

#include "osmodel/signals/delivery.h"

namespace rtshim {

bool BeginInitialising(Caller& self, Waitable<GuardState> guard) {
  GuardState& state = guard.state;
  while (state.owner != 0) {
    self.WaitFor({.object = guard.key,
                  .kind = WaitKind::kMutex,
                  .owner = self.process().ThreadByTid(state.owner)});
    DeliverSignals(self);
  }
  if (state.done != 0) return false;
  state.owner = self.tid();
  return true;
}

void EndInitialising(Caller& self, Waitable<GuardState> guard, bool done) {
  guard.state = {done, 0};
  self.Wake(guard.key, kEveryWaiter);
}

}  // namespace rtshim
