// An interval timer that is set and read in the terms of a clock.

#ifndef RTSHIM_OSMODEL_TIMERS_CLOCK_TIMER_H_
#define RTSHIM_OSMODEL_TIMERS_CLOCK_TIMER_H_

#include <optional>

#include "base/time.h"
#include "hal/core/core.h"
#include "osmodel/jobs/aim.h"
#include "osmodel/process/error.h"
#include "osmodel/timers/clock.h"
#include "osmodel/timers/clock_time.h"
#include "osmodel/timers/interval_timer.h"

namespace rtshim {

struct TimerSetting {
  ClockTime interval;
  ClockTime value;  // Zero if it is not armed.
};

class ClockTimer : public IntervalTimer, private CalendarObserver {
 public:
  explicit ClockTimer(const Clock& clock);
  ~ClockTimer() override;

  TimerSetting Get() const;
  // As timer_settime on `core`.
  Error Set(const TimerSetting& setting, bool absolute, CoreId core);

  // For a one-shot timer: what the thread that has just set it aims at.
  void set_aim(const Aim& aim) { aim_ = aim; }
  Timeout timeout(bool absolute) const {
    return {.time = Time() + expiry(), .is_relative = !absolute};
  }

 protected:
  // What the expiries that Acknowledge() has given release.
  Expiry Describe(const Expiries& expiries) const;

 private:
  // An expiry that has not been taken yet no longer counts.
  virtual void Forget() = 0;
  // The timer was set for a date, and the calendar has been set since.
  virtual void DateChanged() {}

  void CalendarJumped(Duration jump) final;

  const Clock clock_;
  bool set_for_date_ = false;
  std::optional<Aim> aim_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TIMERS_CLOCK_TIMER_H_
