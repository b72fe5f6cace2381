// What POSIX timers and timerfd share.

#ifndef RTSHIM_SHIM_LINUX_TIMERS_H_
#define RTSHIM_SHIM_LINUX_TIMERS_H_

#include <cerrno>
#include <cstdint>

#include "osmodel/jobs/job_boundaries.h"
#include "osmodel/process/error.h"
#include "osmodel/timers/clock_timer.h"
#include "shim/linux/guest_thread.h"
#include "shim/linux/results.h"
#include "shim/simulation/guest_memory.h"

namespace rtshim {

// A thread may pace itself by setting a one-shot timer in each round.
inline void NoteTimerSet(Caller& self, ClockTimer& timer, bool absolute) {
  if (Pacing* pacing = self.thread().pacing.get();
      pacing != nullptr && !timer.armed())
    pacing->StopTimer();
  const Timeout timeout = timer.timeout(absolute);
  if (!timer.interval().is_zero() ||
      timer.base().kind != TimerBase::Kind::kElapsed ||
      !IsRealWait(self, timeout))
    return;
  const Aim aim = self.pacing().AimOf(timeout, self);
  timer.set_aim(aim);
  self.pacing().Arm(aim);
}

// As timer_settime.
inline int64_t SetTimer(GuestThread& self, ClockTimer& timer, bool absolute,
                        GuestPtr<TimerSetting> setting,
                        GuestPtr<TimerSetting> old) {
  if (!setting) return -EINVAL;
  const TimerSetting before = old ? timer.Get() : TimerSetting();
  const Error error = timer.Set(self.Read(setting), absolute, self.core());
  if (error != Error::kNone) return ToResult(error);
  self.WriteIfWanted(old, before);
  NoteTimerSet(self, timer, absolute);
  return 0;
}

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_TIMERS_H_
