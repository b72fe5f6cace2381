#include "osmodel/sync/condition.h"

#include <atomic>

#include "osmodel/jobs/events.h"
#include "osmodel/signals/delivery.h"

namespace rtshim {
namespace {

Waited AwaitNotification(Caller& self, Condition condition, uint32_t seen,
                         const WaitLimit& limit) {
  while (condition.state == seen) {
    const Waited waited =
        self.WaitOnWord(condition.state, seen,
                        {.object = condition.key,
                         .kind = WaitKind::kCondition,
                         .timeout = limit.timeout(self.kernel()),
                         .cancellable = true});
    if (waited == Waited::kSignalled) {
      const SignalSet pending = self.signals().Pending(self.thread());
      if ((pending & SignalBit(kCancelSignal)) != 0) break;
      DeliverSignals(self);
    } else if (waited != Waited::kDisturbed) {
      return waited;
    }
  }
  return Waited::kWoken;
}

}  // namespace

Error AwaitCondition(Caller& self, Condition condition, WaitKey mutex,
                     absl::FunctionRef<Error()> unlock,
                     absl::FunctionRef<Error()> lock, const WaitLimit& limit) {
  if (!limit.is_valid()) return Error::kInvalid;
  const EventWait wait(self, PlaceOf(condition.key),
                       limit.timeout(self.kernel()));
  if (FollowsEvents(self)) NoteConditionWait(self, condition.key, mutex);
  const uint32_t seen = condition.state;
  self.PayBeforeSwitch(self.costs().cond_wait);
  if (const Error error = unlock(); error != Error::kNone) return error;
  const Waited waited = AwaitNotification(self, condition, seen, limit);

  // A thread is cancelled with the mutex held.
  Thread& thread = self.thread();
  const SignalSet mask = thread.blocked_signals;
  thread.blocked_signals |= SignalBit(kCancelSignal);
  const Error error = lock();
  self.signals().SetBlocked(thread, mask);
  if (FollowsEvents(self))
    NoteConditionLeft(self, condition.key, waited == Waited::kWoken);
  if (waited == Waited::kTimedOut) wait.TimedOut();
  if (waited == Waited::kCancelled) self.ActOnCancellation();
  return error == Error::kNone && waited == Waited::kTimedOut ? Error::kTimedOut
                                                              : error;
}

void NotifyCondition(Caller& self, Condition condition, int waiters) {
  std::atomic_ref(condition.state).fetch_add(1, std::memory_order_release);
  if (FollowsEvents(self)) NoteNotification(self, condition.key, waiters > 1);
  self.Pay(self.costs().cond_signal, self.HasWaiters(condition.key));
  self.Wake(condition.key, waiters);
}

}  // namespace rtshim
