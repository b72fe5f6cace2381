// How the rules of the OS pass events from thread to thread.
//
// Each event keeps the time at which it was sent, which releases the job of the
// thread that takes it, and the instances of chains that the sender held. Next
// to nothing happens here unless the run has a thread that takes events.

#ifndef RTSHIM_OSMODEL_JOBS_EVENTS_H_
#define RTSHIM_OSMODEL_JOBS_EVENTS_H_

#include <cstdint>

#include "osmodel/jobs/job_boundaries.h"
#include "osmodel/process/caller.h"

namespace rtshim {

// Whether what the thread sends now must be followed.
inline bool FollowsEvents(Caller& self) {
  return self.kernel().queues().active() ||
         self.thread().handled_timer.has_value();
}

// Queues of messages or bytes.
void SendEvent(Caller& self, PlaceId queue, int64_t units = 1,
               int priority = 0);
void TakeEvents(Caller& self, PlaceId queue, int64_t units, PlaceId loop,
                Pacing::Taking taking = {});
// Whatever has not been taken from it has gone another way.
void NoteEmpty(Caller& self, PlaceId queue);

// An event that comes with its time, or of unknown age.
void TakeEvent(Caller& self, PlaceId loop, std::optional<Time> sent,
               Pacing::Taking taking = {});

// A wake-up that carries nothing, as through a futex or a barrier.
void NoteWaking(Caller& self);
inline void NoteWoken(Caller& self, PlaceId loop) {
  TakeEvent(self, loop, std::nullopt);
}

// The rest is only for a thread that FollowsEvents().

// Semaphores. `left` is the value afterwards.
void NotePost(Caller& self, WaitKey semaphore);
void NoteUnitTaken(Caller& self, WaitKey semaphore, int64_t left, bool waits);

// Condition variables: see guarded_queue.h.
void NoteNotification(Caller& self, WaitKey condition, bool to_all);
// These two come before the mutex is released, and after it is held again.
void NoteConditionWait(Caller& self, WaitKey condition, WaitKey mutex);
void NoteConditionLeft(Caller& self, WaitKey condition, bool notified);

// Locks, for any thread.
void FollowLockTaken(Caller& self, WaitKey lock);
void FollowLockReleased(Caller& self, WaitKey lock);

inline void NoteLockTaken(Caller& self, WaitKey lock) {
  ++self.thread().locks_held;
  if (self.kernel().follows_locks()) [[unlikely]]
    FollowLockTaken(self, lock);
}

inline void NoteLockReleased(Caller& self, WaitKey lock) {
  if (self.thread().locks_held > 0) --self.thread().locks_held;
  if (self.kernel().follows_locks()) [[unlikely]]
    FollowLockReleased(self, lock);
}

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_EVENTS_H_
