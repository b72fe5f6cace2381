// Clocks and sleeps, for the replaced functions too.

#ifndef RTSHIM_SHIM_LINUX_TIME_H_
#define RTSHIM_SHIM_LINUX_TIME_H_

#include <cstdint>
#include <ctime>

#include "shim/native/native_thread.h"

namespace rtshim {

int64_t ReadClock(Thread& self, clockid_t id, timespec* time);
int64_t ClockResolution(Thread& self, clockid_t id, timespec* resolution);

// As clock_nanosleep. With `cancellable`, also a cancellation point.
int64_t Sleep(Thread& self, clockid_t id, int flags, const timespec* time,
              timespec* remaining, bool cancellable);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_TIME_H_
