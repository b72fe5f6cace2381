
#include "osmodel/sync/barrier.h"

#include "osmodel/jobs/events.h"
#include "osmodel/signals/delivery.h"

namespace rtshim {

bool AwaitBarrier(Caller& self, Waitable<BarrierState> barrier) {
  BarrierState& state = barrier.state;
  EndJobAt(self, PlaceOf(barrier.key));
  NoteWaking(self);
  self.PayBeforeSwitch(self.costs().barrier_wait);
  if (++state.arrived == state.count) {
    state.arrived = 0;
    ++state.round;
    self.Wake(barrier.key, kEveryWaiter);
    NoteWoken(self, PlaceOf(barrier.key));
    return true;
  }
  // Once the thread is woken, the barrier may have been destroyed.
  for (const uint32_t round = state.round; state.round == round;) {
    const Waited waited =
        self.WaitFor({.object = barrier.key, .kind = WaitKind::kBarrier});
    if (waited == Waited::kWoken) break;
    DeliverSignals(self);
  }
  NoteWoken(self, PlaceOf(barrier.key));
  return false;
}

}  // namespace rtshim
