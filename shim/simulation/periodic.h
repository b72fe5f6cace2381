// Recognises a thread's jobs from the way it waits.
//
// A job begins when an absolute sleep ends, or when the thread takes an expiry
// of a periodic timer, and ends when the thread next waits in the same way.
// Relative sleeps count when each follows a clock reading and they aim at
// evenly spaced instants, which is how std::this_thread::sleep_until looks from
// here. What a thread does after its last such wait is not a job: it cannot be
// told from the thread's clean-up.

#ifndef RTSHIM_SHIM_SIMULATION_PERIODIC_H_
#define RTSHIM_SHIM_SIMULATION_PERIODIC_H_

#include "base/time.h"
#include "osmodel/signals/signal_queue.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// The thread is about to wait in the way of `boundary`.
void EndJobAt(Thread& self, JobBoundary boundary);
void BeginJobAt(Thread& self, JobBoundary boundary, Time release,
                Duration period);
void BeginJobOnSignal(Thread& self, const Signal& signal);

// The release that a relative sleep starting now aims at, or never.
Time AimOfRelativeSleep(Thread& self, Duration length);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_PERIODIC_H_
