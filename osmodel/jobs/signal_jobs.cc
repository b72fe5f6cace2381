#include "osmodel/jobs/signal_jobs.h"

#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

#include "osmodel/jobs/events.h"
#include "osmodel/jobs/job_boundaries.h"

namespace rtshim {
namespace {

PlaceId QueueOf(int number, const Thread* receiver) {
  return PlaceOf(
      Outside::kSignals,
      (receiver != nullptr ? receiver->id + uint64_t{1} : 0) << 8 | number);
}

void TakeSignal(Caller& self, PlaceId loop, const Signal& signal,
                Pacing::Taking taking) {
  const PlaceId queue =
      QueueOf(signal.number, signal.was_for_thread ? &self.thread() : nullptr);
  // Only real-time signals are queued more than once.
  TakeEvents(self, queue,
             signal.number < kFirstRealTimeSignal
                 ? std::numeric_limits<int64_t>::max()
                 : 1,
             loop, taking);
}

// A handler may only tell a sleeping thread of the timer, and leave the work to
// it.
void LookForOverrun(Caller& self) {
  Thread& thread = self.thread();
  const int64_t waits = thread.statistics.waits;
  const bool has_waited =
      std::exchange(thread.waits_at_handler, waits) != waits;
  if (!has_waited && waits > 0 && thread.wait.kind == WaitKind::kSleep &&
      thread.wake_reason == WakeReason::kInterrupted) {
    self.pacing().AddConcern(
        Doubt::kOverloadedLoop,
        "was busy for a whole period of the timer that wakes it");
  }
}

}  // namespace

void NoteSignalSent(Caller& self, const Signal& signal,
                    const Thread* receiver) {
  SendEvent(self, QueueOf(signal.number, receiver));
}

void BeginJobOnSignal(Caller& self, PlaceId loop, const Signal& signal,
                      bool waits) {
  const Expiry& expiry = signal.expiry;
  if (!expiry.releases()) {
    TakeSignal(self, loop, signal, {.waits = waits});
    return;
  }
  // libc keeps this signal for the timers that run each expiry in a new thread.
  if (signal.number == kCancelSignal && !expiry.aim)
    self.thread().timer_callback = {expiry.latest, Release::kTimer,
                                    expiry.period};
  BeginJobAt(self, loop, expiry, waits);
}

void RunHandlerAsJob(Caller& self, const Signal& signal,
                     absl::FunctionRef<void()> handler) {
  Thread& thread = self.thread();
  const Round round{signal.expiry.latest, Release::kTimer,
                    signal.expiry.period};
  const bool is_periodic = !round.period.is_zero();
  const bool is_alone =
      !thread.suspended_mask && signal.number != kCancelSignal &&
      !(is_periodic && self.pacing().FollowsTimer(kSignalLoop));
  if (thread.suspended_mask) {
    BeginJobOnSignal(self, kSignalLoop, signal);
  } else if (is_alone && !round.release.is_never()) {
    if (is_periodic) LookForOverrun(self);
    self.pacing().Expired(kHandlerLoop, round, signal.expiry.count,
                          {.evidence = Evidence::kWeak});
  } else if (is_alone) {
    TakeSignal(self, kHandlerLoop, signal, {.evidence = Evidence::kWeak});
  }
  const auto outer =
      std::exchange(thread.handled_timer,
                    is_periodic ? std::optional(std::pair(signal.number, round))
                                : std::nullopt);
  handler();
  thread.handled_timer = outer;
  if (is_alone) EndJobAt(self, kHandlerLoop);
}

}  // namespace rtshim
