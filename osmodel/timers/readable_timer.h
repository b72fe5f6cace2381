// The timer behind a timerfd.

#ifndef RTSHIM_OSMODEL_TIMERS_READABLE_TIMER_H_
#define RTSHIM_OSMODEL_TIMERS_READABLE_TIMER_H_

#include <cstdint>

#include "hal/core/core.h"
#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/timers/clock_timer.h"

namespace rtshim {

class ReadableTimer : public ClockTimer {
 public:
  using ClockTimer::ClockTimer;

  // Whether setting the calendar makes the next read fail.
  void set_cancel_on_set(bool cancel) { cancel_on_set_ = cancel; }

  // Takes the expiries since the last read. It does not wait.
  Error TakeExpiries(Caller& self, int64_t& count, Expiry& expiry);

 private:
  virtual void ReadinessChanged(bool readable) = 0;
  // An expiry has made it readable, by what core `from` does.
  virtual void WakeReaders(CoreId from) = 0;

  void Expired() final;
  void Forget() final;
  void DateChanged() final;

  bool cancel_on_set_ = false;
  bool cancelled_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TIMERS_READABLE_TIMER_H_
