// Reading a clock and sleeping on one. Both tell of a periodic thread's jobs
// (see job_boundaries.h).

#ifndef RTSHIM_OSMODEL_TIMERS_SLEEP_H_
#define RTSHIM_OSMODEL_TIMERS_SLEEP_H_

#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/timers/clock.h"
#include "osmodel/timers/clock_time.h"

namespace rtshim {

ClockTime ReadClock(Caller& self, const Clock& clock);

struct SleepRequest {
  ClockTime time;
  bool absolute = false;
  bool cancellable = false;
};

// When a handler interrupts a relative sleep, `remaining` is set.
Error Sleep(Caller& self, const Clock& clock, const SleepRequest& request,
            ClockTime& remaining);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TIMERS_SLEEP_H_
