// Recognises a thread's jobs from the way it waits.
//
// A job begins when an absolute sleep ends, or when the thread takes an expiry
// of a periodic timer, and ends when the thread next waits in the same way.
// Relative sleeps count when each follows a clock reading and they aim at
// evenly spaced instants, which is how std::this_thread::sleep_until looks from
// here. What a thread does after its last such wait is not a job: it cannot be
// told from the thread's clean-up.

#ifndef RTSHIM_OSMODEL_JOBS_JOB_BOUNDARIES_H_
#define RTSHIM_OSMODEL_JOBS_JOB_BOUNDARIES_H_

#include "base/time.h"
#include "osmodel/process/caller.h"
#include "osmodel/process/thread.h"
#include "osmodel/signals/signal.h"

namespace rtshim {

// The thread is about to wait in the way of `boundary`.
void EndJobAt(Caller& self, JobBoundary boundary);
// `period` is zero if it is not known.
void BeginJobAt(Caller& self, JobBoundary boundary, Time release,
                Duration period);
// Does nothing unless a periodic source has sent the signal.
void BeginJobOnSignal(Caller& self, JobBoundary boundary, const Signal& signal);
// The program itself says that a job begins now.
void BeginMarkedJob(Caller& self, Duration deadline);

void NoteClockReading(Caller& self);
// The release that a relative sleep starting now aims at, or never.
Time AimOfRelativeSleep(Caller& self, Duration length);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_JOB_BOUNDARIES_H_
