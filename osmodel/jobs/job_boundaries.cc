#include "osmodel/jobs/job_boundaries.h"

#include <optional>

namespace rtshim {

void EventWait::AwaitUntil(Timeout timeout) {
  if (!IsRealWait(self_, timeout)) return;
  aim_ = self_.pacing().AimOf(timeout, self_);
  self_.pacing().Await(loop_, &*aim_);
}

void EventWait::TimedOut() const {
  if (!aim_) return;
  self_.pacing().TimedOut(loop_, *aim_);
  self_.AwaitCore();
}

void BeginJobAt(Caller& self, PlaceId loop, const Expiry& expiry, bool waits) {
  if (expiry.aim) {
    self.pacing().TimedOut(loop, *expiry.aim);
  } else if (!expiry.latest.is_never()) {
    self.pacing().Expired(loop, {expiry.latest, Release::kTimer, expiry.period},
                          expiry.count, {waits, Evidence::kTimer});
  }
  // The policy may hold the new job back.
  self.AwaitCore();
}

void BeginMarkedJob(Caller& self, Duration deadline) {
  self.pacing().Mark(deadline);
  self.AwaitCore();
}

Duration NoteClockReading(Caller& self) {
  return self.now() - self.pacing().ReadClock(self);
}

}  // namespace rtshim
