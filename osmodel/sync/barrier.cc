
#include "osmodel/sync/barrier.h"

#include "osmodel/signals/delivery.h"

namespace rtshim {

bool AwaitBarrier(Caller& self, Waitable<BarrierState> barrier) {
  BarrierState& state = barrier.state;
  self.PayBeforeSwitch(self.costs().barrier_wait);
  if (++state.arrived == state.count) {
    state.arrived = 0;
    ++state.round;
    self.Wake(barrier.key, kEveryWaiter);
    return true;
  }
  // Once the thread is woken, the barrier may have been destroyed.
  for (const uint32_t round = state.round; state.round == round;) {
    const Waited waited =
        self.WaitFor({.object = barrier.key, .kind = WaitKind::kBarrier});
    if (waited == Waited::kWoken) break;
    DeliverSignals(self);
  }
  return false;
}

}  // namespace rtshim
