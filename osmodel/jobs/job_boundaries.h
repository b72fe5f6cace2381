// How the rules of the OS tell a thread's pacing (pacing.h) of its waits.

#ifndef RTSHIM_OSMODEL_JOBS_JOB_BOUNDARIES_H_
#define RTSHIM_OSMODEL_JOBS_JOB_BOUNDARIES_H_

#include <optional>

#include "base/time.h"
#include "osmodel/jobs/aim.h"
#include "osmodel/jobs/pacing.h"
#include "osmodel/process/caller.h"

namespace rtshim {

inline PlaceId PlaceOf(WaitKey object) { return WaitKey::Hash()(object); }

// The things that have no address. They lie above the memory objects of
// processes.
enum class Outside : uint16_t {
  kSignals = WaitKey::kDeviceFiles - 8,
  kDescriptors,
  kPipes,
  kMessageQueues,
  kSystemVQueues,
  kSystemVSemaphores,
  kConnections,
  kSocketAddresses
};

inline PlaceId PlaceOf(Outside kind, uint64_t number) {
  return PlaceOf(WaitKey(static_cast<int>(kind), number));
}

// The job ends, if `loop` is the one that separates the thread's jobs.
inline void EndJobAt(Caller& self, PlaceId loop) {
  if (Pacing* pacing = self.thread().pacing.get()) pacing->Await(loop);
}

// A wait for an event, whose time-out may be what paces the thread.
class EventWait {
 public:
  // The thread has found nothing, and is about to wait.
  EventWait(Caller& self, PlaceId loop, Timeout timeout)
      : self_(self), loop_(loop) {
    timeout.time.is_never() ? EndJobAt(self, loop) : AwaitUntil(timeout);
  }

  void TimedOut() const;

 private:
  void AwaitUntil(Timeout timeout);

  Caller& self_;
  PlaceId loop_;
  std::optional<Aim> aim_;
};

// A time-out of zero, or at a date before the run began, aims at nothing.
inline bool IsRealWait(const Caller& self, Timeout timeout) {
  return !timeout.time.is_never() &&
         (timeout.is_relative ? timeout.time > self.now()
                              : timeout.time >= Time());
}

// What a timer or an interrupt says of the expiries that a thread has taken.
// Unless the call `waits`, they join the job that the thread is in.
void BeginJobAt(Caller& self, PlaceId loop, const Expiry& expiry,
                bool waits = true);

// The program itself says that a job begins now.
void BeginMarkedJob(Caller& self, Duration deadline);

// How far before now the clock is to read, which is zero but in a rehearsal.
Duration NoteClockReading(Caller& self);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_JOB_BOUNDARIES_H_
