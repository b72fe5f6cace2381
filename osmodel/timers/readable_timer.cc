#include "osmodel/timers/readable_timer.h"

#include <utility>

#include "osmodel/jobs/job_boundaries.h"

namespace rtshim {

Error ReadableTimer::TakeExpiries(Caller& self, int64_t& count) {
  ReadinessChanged(false);
  set_core(self.core());
  const Expiries expiries = Acknowledge();
  if (std::exchange(cancelled_, false)) return Error::kCancelled;
  if (expiries.count == 0) {
    EndJobAt(self, JobBoundary::kFileWait);
    return Error::kTryAgain;
  }
  count = expiries.count;
  if (!interval().is_zero()) {
    BeginJobAt(self, JobBoundary::kFileWait, Time() + expiries.latest,
               interval());
  }
  return Error::kNone;
}

void ReadableTimer::Expired() {
  ReadinessChanged(true);
  WakeReaders(core());
}

void ReadableTimer::Forget() {
  cancelled_ = false;
  ReadinessChanged(false);
}

void ReadableTimer::DateChanged() {
  cancelled_ = cancel_on_set_;
  if (cancelled_) ReadinessChanged(true);
}

}  // namespace rtshim
