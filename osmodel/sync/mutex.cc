#include "osmodel/sync/mutex.h"

#include <limits>

#include "osmodel/jobs/events.h"
#include "osmodel/signals/delivery.h"

namespace rtshim {
namespace {

using Protocol = Mutex::Protocol;
using Type = Mutex::Type;

bool CanTake(Caller& self, const Mutex& mutex) {
  const MutexState& state = mutex.state;
  if (state.owner == 0) return true;
  if (state.count != 0) return false;
  if (state.owner == self.tid()) return true;
  const Thread* heir = self.process().ThreadByTid(state.owner);
  if (heir != nullptr && WaitingRank(self.thread()) >= WaitingRank(*heir)) {
    return false;
  }
  if (WaitQueue* queue = self.kernel().wait_table().Find(mutex.key)) {
    self.kernel().SetOwner(*queue, &self.thread());
  }
  return true;
}

Error Acquire(Caller& self, const Mutex& mutex, const WaitLimit& limit) {
  MutexState& state = mutex.state;
  for (bool timed_out = false; !CanTake(self, mutex);) {
    if (timed_out) return Error::kTimedOut;
    if (!limit.waits) {
      self.NotePoll();
      return Error::kBusy;
    }
    if (!limit.is_valid()) return Error::kInvalid;
    state.contended = 1;
    const Waited waited = self.WaitFor(
        {.object = mutex.key,
         .kind = WaitKind::kMutex,
         .timeout = limit.timeout(self.kernel()),
         .owner = self.process().ThreadByTid(state.owner),
         .lends_priority = mutex.protocol == Protocol::kInheritance});
    if (waited == Waited::kSignalled) DeliverSignals(self);
    timed_out = waited == Waited::kTimedOut;
    // It cannot know whether it was the last waiter.
    state.contended = 1;
  }
  state.owner = self.tid();
  state.count = 1;
  ++state.users;
  NoteLockTaken(self, mutex.key);
  return Error::kNone;
}

void Relinquish(Caller& self, const Mutex& mutex) {
  MutexState& state = mutex.state;
  NoteLockReleased(self, mutex.key);
  state.owner = 0;
  state.count = 0;
  --state.users;
  if (state.contended == 0) return;
  if (mutex.protocol == Protocol::kInheritance) {
    self.PayBeforeSwitch(self.costs().futex_wake);
    if (self.HasWaiters(mutex.key)) {
      self.PayBeforeSwitch(self.costs().inheritance);
      state.owner =
          AsThread(*self.kernel().HandOver(mutex.key, self.core())).tid;
      return;
    }
  } else if (self.Wake(mutex.key, 1) == 0) {
    self.PayOnReturn(self.costs().futex_wake);
  }
  state.contended = 0;
}

Error AcquireAtCeiling(Caller& self, const Mutex& mutex,
                       const WaitLimit& limit) {
  Kernel& kernel = self.kernel();
  Thread& thread = self.thread();
  const int ceiling = mutex.state.ceiling;
  if (thread.request.parameters.priority > ceiling) return Error::kInvalid;
  self.PayForSystemCall();
  kernel.AddCeiling(thread, ceiling);
  const Error error = Acquire(self, mutex, limit);
  // The ceiling may have been changed during the wait.
  if (error == Error::kNone) kernel.AddCeiling(thread, mutex.state.ceiling);
  kernel.RemoveCeiling(thread, ceiling);
  return error;
}

}  // namespace

Error LockMutex(Caller& self, const Mutex& mutex, const WaitLimit& limit) {
  MutexState& state = mutex.state;
  if (!limit.has_valid_clock()) return Error::kInvalid;
  if (state.owner == self.tid() && mutex.type == Type::kRecursive) {
    self.PayOnReturn(self.costs().mutex_lock);
    if (state.count == std::numeric_limits<uint32_t>::max()) {
      return Error::kTryAgain;
    }
    ++state.count;
    return Error::kNone;
  }
  // libc's trylock says so only for the mutexes that have a protocol.
  if (state.owner == self.tid() && mutex.type == Type::kErrorChecking &&
      (limit.waits || mutex.protocol != Protocol::kNone)) {
    return Error::kDeadlock;
  }
  self.Pay(self.costs().mutex_lock, /*may_switch=*/state.owner != 0);
  return mutex.protocol == Protocol::kCeiling
             ? AcquireAtCeiling(self, mutex, limit)
             : Acquire(self, mutex, limit);
}

Error UnlockMutex(Caller& self, const Mutex& mutex) {
  MutexState& state = mutex.state;
  self.Pay(self.costs().mutex_unlock, /*may_switch=*/state.contended != 0);
  const bool checks_owner =
      mutex.type != Type::kNormal || mutex.protocol == Protocol::kInheritance;
  if (checks_owner && state.owner != self.tid()) return Error::kNotPermitted;
  if (state.owner == 0 || --state.count != 0) return Error::kNone;
  Relinquish(self, mutex);
  if (mutex.protocol == Protocol::kCeiling) {
    self.PayBeforeSwitch(self.costs().system_call);
    self.kernel().RemoveCeiling(self.thread(), state.ceiling);
  }
  return Error::kNone;
}

Error SetCeiling(Caller& self, const Mutex& mutex, int ceiling, int& old) {
  MutexState& state = mutex.state;
  const bool holds = state.owner == self.tid();
  if (holds && mutex.type == Type::kErrorChecking) return Error::kDeadlock;
  if (holds) {
    self.kernel().AddCeiling(self.thread(), ceiling);
    self.kernel().RemoveCeiling(self.thread(), state.ceiling);
  } else {
    Acquire(self, mutex, {});
  }
  old = state.ceiling;
  state.ceiling = ceiling;
  if (!holds) Relinquish(self, mutex);
  return Error::kNone;
}

}  // namespace rtshim
