// The jobs that signals release.

#ifndef RTSHIM_OSMODEL_JOBS_SIGNAL_JOBS_H_
#define RTSHIM_OSMODEL_JOBS_SIGNAL_JOBS_H_

#include <absl/functional/function_ref.h>

#include "osmodel/jobs/aim.h"
#include "osmodel/process/caller.h"
#include "osmodel/signals/signal.h"

namespace rtshim {

// `self` has queued `signal` for `receiver`, or with null for the process.
void NoteSignalSent(Caller& self, const Signal& signal, const Thread* receiver);
// The thread has taken `signal` in a wait of `loop`.
void BeginJobOnSignal(Caller& self, PlaceId loop, const Signal& signal,
                      bool waits = true);

// Calls `handler`. After pause or sigsuspend, the job lasts until the next of
// those. Otherwise the handler is a job by itself, if the thread has no better
// ones.
void RunHandlerAsJob(Caller& self, const Signal& signal,
                     absl::FunctionRef<void()> handler);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_SIGNAL_JOBS_H_
