// As on Linux, an unlocked mutex goes to whoever asks first, which need not be
// the waiter that was woken. A mutex with priority inheritance is handed to its
// most urgent waiter, and only a more urgent thread can still take it away.

#include "shim/posix/mutex.h"

#include <pthread.h>
#include <threads.h>

#include <cerrno>
#include <climits>

#include "osmodel/sched/wait_queue.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

using State = __pthread_mutex_s;

// Bits of State::__kind.
constexpr int kTypeMask = 3;
constexpr int kRobust = 16;
constexpr int kInherits = 32;
constexpr int kHasCeiling = 64;

// Bits of State::__lock.
constexpr int kContended = 2;
constexpr int kCeilingShift = 19;

int TypeOf(const State& state) { return state.__kind & kTypeMask; }
bool Has(const State& state, int flag) { return (state.__kind & flag) != 0; }
int CeilingOf(const State& state) { return state.__lock >> kCeilingShift; }

// A mutex that was handed over has a count of zero until its heir runs.
bool CanTake(Thread& self, State& state) {
  if (state.__owner == 0) return true;
  if (state.__count != 0) return false;
  if (state.__owner == self.tid) return true;
  const Thread* heir = TheProcess().ThreadByTid(state.__owner);
  if (heir != nullptr && WaitingRank(self) >= WaitingRank(*heir)) return false;
  if (WaitQueue* queue = TheKernel().wait_table().Find(&state)) {
    TheKernel().SetOwner(*queue, &self);
  }
  return true;
}

int Acquire(Thread& self, State& state, const Patience& patience) {
  for (bool timed_out = false; !CanTake(self, state);) {
    if (timed_out) return ETIMEDOUT;
    if (!patience.waits) {
      NotePoll(self);
      return EBUSY;
    }
    if (!patience.is_valid()) return EINVAL;
    state.__lock |= kContended;
    const Waited waited =
        WaitFor(self, {.object = &state,
                       .kind = WaitKind::kMutex,
                       .timeout = patience.timeout(),
                       .owner = TheProcess().ThreadByTid(state.__owner),
                       .lends_priority = Has(state, kInherits)});
    if (waited == Waited::kSignalled) DeliverSignals(self);
    timed_out = waited == Waited::kTimedOut;
    // It cannot know whether it was the last waiter.
    state.__lock |= kContended;
  }
  state.__owner = self.tid;
  state.__count = 1;
  ++state.__nusers;
  NoteLockTaken(self, &state);
  return 0;
}

void HandOver(Thread& self, State& state) {
  Kernel& kernel = TheKernel();
  Stall(self, Costs().futex_wake);
  WaitQueue* queue = kernel.wait_table().Find(&state);
  if (queue == nullptr) return;
  Stall(self, Costs().inheritance);
  Thread& heir = AsThread(*queue->waiters.top());
  state.__owner = heir.tid;
  kernel.Wake(heir, WakeReason::kWoken, self.core);
  if (!queue->waiters.empty()) kernel.SetOwner(*queue, &heir);
}

void Release(Thread& self, State& state) {
  NoteLockReleased(self, &state);
  state.__owner = 0;
  state.__count = 0;
  --state.__nusers;
  if ((state.__lock & kContended) == 0) return;
  if (Has(state, kInherits)) {
    HandOver(self, state);
    if (state.__owner != 0) return;
  } else if (WakeWaiters(self, &state, 1) == 0) {
    Charge(self, Costs().futex_wake);
  }
  state.__lock &= ~kContended;
}

[[gnu::always_inline]] inline int Lock(pthread_mutex_t* mutex,
                                       const Patience& patience) {
  if (!InProgram()) return 0;  // Nothing else runs.
  if (!IsLibcMutex(mutex)) return LockMutex(Call().self, mutex, patience);
  OrderForLibc(&OsCosts::mutex_lock);
  if (!patience.waits) return NEXT(pthread_mutex_trylock)(mutex);
  if (patience.time == nullptr) return NEXT(pthread_mutex_lock)(mutex);
  return NEXT(pthread_mutex_clocklock)(mutex, patience.clock, patience.time);
}

pthread_mutex_t* FromC11(mtx_t* mutex) {
  return reinterpret_cast<pthread_mutex_t*>(mutex);
}

}  // namespace

// A destroyed mutex has every bit of its kind set, and libc refuses it.
bool IsLibcMutex(const pthread_mutex_t* mutex) {
  return IsForLibc(mutex) || Has(mutex->__data, kRobust);
}

int LockMutex(Thread& self, pthread_mutex_t* mutex, const Patience& patience) {
  State& state = mutex->__data;
  if (!patience.has_valid_clock()) return EINVAL;
  if (state.__owner == self.tid && TypeOf(state) == PTHREAD_MUTEX_RECURSIVE) {
    Charge(self, Costs().mutex_lock);
    if (state.__count == UINT_MAX) return EAGAIN;
    ++state.__count;
    return 0;
  }
  if (state.__owner == self.tid && TypeOf(state) == PTHREAD_MUTEX_ERRORCHECK) {
    // libc's trylock says so only for the mutexes that have a protocol.
    if (patience.waits || Has(state, kInherits | kHasCeiling)) return EDEADLK;
  }
  Spend(self, Costs().mutex_lock, /*before_switch=*/state.__owner != 0);
  if (!Has(state, kHasCeiling)) return Acquire(self, state, patience);

  const int ceiling = CeilingOf(state);
  if (self.request.parameters.priority > ceiling) return EINVAL;
  Charge(self, Costs().system_call);
  TheKernel().AddCeiling(self, ceiling);
  const int error = Acquire(self, state, patience);
  if (error == 0) TheKernel().AddCeiling(self, CeilingOf(state));
  TheKernel().RemoveCeiling(self, ceiling);
  return error;
}

int UnlockMutex(Thread& self, pthread_mutex_t* mutex) {
  State& state = mutex->__data;
  Spend(self, Costs().mutex_unlock,
        /*before_switch=*/(state.__lock & kContended) != 0);
  const bool checks_owner = TypeOf(state) == PTHREAD_MUTEX_RECURSIVE ||
                            TypeOf(state) == PTHREAD_MUTEX_ERRORCHECK ||
                            Has(state, kInherits);
  if (checks_owner && state.__owner != self.tid) return EPERM;
  if (state.__owner == 0 || --state.__count != 0) return 0;
  Release(self, state);
  if (Has(state, kHasCeiling)) {
    Stall(self, Costs().system_call);
    TheKernel().RemoveCeiling(self, CeilingOf(state));
  }
  return 0;
}

extern "C" {

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
  return Lock(mutex, {});
}

int pthread_mutex_trylock(pthread_mutex_t* mutex) noexcept {
  return Lock(mutex, Patience::None());
}

int pthread_mutex_timedlock(pthread_mutex_t* mutex,
                            const timespec* time) noexcept {
  return Lock(mutex, Patience::Until(time));
}

int pthread_mutex_clocklock(pthread_mutex_t* mutex, clockid_t clock,
                            const timespec* time) noexcept {
  return Lock(mutex, Patience::Until(time, clock));
}

int pthread_mutex_unlock(pthread_mutex_t* mutex) noexcept {
  if (!InProgram()) return 0;
  if (!IsLibcMutex(mutex)) return UnlockMutex(Call().self, mutex);
  OrderForLibc(&OsCosts::mutex_unlock);
  return NEXT(pthread_mutex_unlock)(mutex);
}

int pthread_mutex_setprioceiling(pthread_mutex_t* mutex, int ceiling,
                                 int* old) noexcept {
  if (IsLibcMutex(mutex)) {
    return NEXT(pthread_mutex_setprioceiling)(mutex, ceiling, old);
  }
  State& state = mutex->__data;
  if (!Has(state, kHasCeiling) || ceiling < 1 || ceiling > 99) return EINVAL;
  const Call call;
  const bool holds = state.__owner == call.self.tid;
  if (holds && TypeOf(state) == PTHREAD_MUTEX_ERRORCHECK) return EDEADLK;
  if (holds) {
    TheKernel().AddCeiling(call.self, ceiling);
    TheKernel().RemoveCeiling(call.self, CeilingOf(state));
  } else {
    Acquire(call.self, state, {});
  }
  if (host::ToRegister(old) != 0) *old = CeilingOf(state);
  state.__lock = (state.__lock & kContended) | ceiling << kCeilingShift;
  if (!holds) Release(call.self, state);
  return 0;
}

int mtx_lock(mtx_t* mutex) { return ToC11(Lock(FromC11(mutex), {})); }

int mtx_trylock(mtx_t* mutex) {
  return ToC11(Lock(FromC11(mutex), Patience::None()));
}

int mtx_timedlock(mtx_t* mutex, const timespec* time) {
  return ToC11(Lock(FromC11(mutex), Patience::Until(time)));
}

int mtx_unlock(mtx_t* mutex) {
  return ToC11(pthread_mutex_unlock(FromC11(mutex)));
}

}  // extern "C"

}  // namespace rtshim
