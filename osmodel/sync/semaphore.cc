#include "osmodel/sync/semaphore.h"

#include <limits>

#include "osmodel/jobs/events.h"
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
    const EventWait wait(self, PlaceOf(semaphore.key),
                         limit.timeout(self.kernel()));
    const Waited waited = self.WaitFor({.object = semaphore.key,
                                        .kind = WaitKind::kSemaphore,
                                        .timeout = limit.timeout(self.kernel()),
                                        .cancellable = true});
    if (waited == Waited::kTimedOut) {
      wait.TimedOut();
      return Error::kTimedOut;
    }
    if (waited == Waited::kCancelled) self.ActOnCancellation();
    // A wait with a time-out is never restarted.
    if (waited == Waited::kSignalled &&
        (limit.until || DeliverSignals(self) == Delivered::kHandler)) {
      return Error::kInterrupted;
    }
  }
  --value;
  if (FollowsEvents(self))
    NoteUnitTaken(self, semaphore.key, value, limit.waits);
  return Error::kNone;
}

Error PostUnit(Caller& self, Semaphore semaphore) {
  if (semaphore.state == std::numeric_limits<int32_t>::max()) {
    return Error::kOverflow;
  }
  ++semaphore.state;
  if (FollowsEvents(self)) NotePost(self, semaphore.key);
  const Duration cost = self.costs().sem_post;
  self.Pay(cost, !cost.is_zero() && self.HasWaiters(semaphore.key));
  self.Wake(semaphore.key, 1);
  return Error::kNone;
}

}  // namespace rtshim
