#include "osmodel/timers/readable_timer.h"

#include <utility>

namespace rtshim {

Error ReadableTimer::TakeExpiries(Caller& self, int64_t& count,
                                  Expiry& expiry) {
  ReadinessChanged(false);
  set_core(self.core());
  const Expiries expiries = Acknowledge();
  if (std::exchange(cancelled_, false)) return Error::kCancelled;
  if (expiries.count == 0) return Error::kTryAgain;
  count = expiries.count;
  expiry = Describe(expiries);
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
