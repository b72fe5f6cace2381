// Clocks and sleeps by their Linux ids, for the replaced functions too.

#ifndef RTSHIM_SHIM_LINUX_CLOCKS_H_
#define RTSHIM_SHIM_LINUX_CLOCKS_H_

#include <cstdint>
#include <ctime>
#include <optional>

#include "osmodel/process/caller.h"
#include "osmodel/timers/clock.h"
#include "osmodel/timers/clock_time.h"

namespace rtshim {

// Empty if `id` is no clock of this process.
std::optional<Clock> ClockOf(const Caller& self, clockid_t id);

int64_t ReadClockOf(Caller& self, clockid_t id, ClockTime& time);
// What that gives when there is nowhere to write the time.
int64_t ErrorOfBadPlace(const Caller& self, clockid_t id);
int64_t ReadResolution(Caller& self, clockid_t id, ClockTime& resolution);

// As clock_nanosleep; `time` is empty for a null pointer. With `cancellable`,
// also a cancellation point. `remaining` is set if the program is to be told.
int64_t SleepOn(Caller& self, clockid_t id, int flags,
                std::optional<ClockTime> time, bool cancellable,
                std::optional<ClockTime>& remaining);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_CLOCKS_H_
