#include "osmodel/sync/semaphore.h"

#include <limits>

#include "osmodel/signals/delivery.h"

namespace rtshim {

Error TakeUnit(Caller& self, Semaphore semaphore, const WaitLimit& limit) {
  if (!limit.is_valid()) return Error::kInvalid;
  if (limit.waits) self.TestForCancellation();
  int32_t& value = semaphore.state;
  self.Pay(self.costs().sem_wait, /*may_switch=*/value == 0);
  while (value == 0) {
    if (!limit.waits) {
      self.NotePoll();
      return Error::kTryAgain;
    }
    const Waited waited = self.WaitFor({.object = semaphore.key,
                                        .kind = WaitKind::kSemaphore,
                                        .timeout = limit.timeout(self.kernel()),
                                        .cancellable = true});
    if (waited == Waited::kTimedOut) return Error::kTimedOut;
    if (waited == Waited::kCancelled) self.ActOnCancellation();
    // A wait with a time-out is never restarted.
    if (waited == Waited::kSignalled &&
        (limit.until || DeliverSignals(self) == Delivered::kHandler)) {
      return Error::kInterrupted;
    }
  }
  --value;
  return Error::kNone;
}

Error PostUnit(Caller& self, Semaphore semaphore) {
  if (semaphore.state == std::numeric_limits<int32_t>::max()) {
    return Error::kOverflow;
  }
  ++semaphore.state;
  const Duration cost = self.costs().sem_post;
  self.Pay(cost, !cost.is_zero() && self.HasWaiters(semaphore.key));
  self.Wake(semaphore.key, 1);
  return Error::kNone;
}

}  // namespace rtshim
