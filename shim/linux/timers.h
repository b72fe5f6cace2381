// The model's interval timer, set and read in the terms of a POSIX clock.

#ifndef RTSHIM_SHIM_LINUX_TIMERS_H_
#define RTSHIM_SHIM_LINUX_TIMERS_H_

#include <cstdint>
#include <ctime>

#include "base/time.h"
#include "osmodel/timers/interval_timer.h"
#include "shim/simulation/clocks.h"
#include "shim/native/native_thread.h"

namespace rtshim {

class ClockTimer : public IntervalTimer {
 public:
  explicit ClockTimer(const Clock& clock);
  ~ClockTimer() override;

  // Moves every timer that was set for a date.
  static void CalendarJumped(Duration jump);

  itimerspec Get() const;
  // As timer_settime.
  int64_t Set(Thread& self, bool absolute, const itimerspec* setting,
              itimerspec* old);

 private:
  // An expiry that has not been taken yet no longer counts.
  virtual void Forget() = 0;
  virtual void DateChanged() {}

  const Clock clock_;
  bool set_for_date_ = false;
};

// The timer of alarm().
ClockTimer& AlarmTimer();

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_TIMERS_H_
