// Condition variables. A signal wakes the most urgent waiter.
//
// The object holds only a count of signals, by which a waiter that was out of
// the queue for a while, or is in another process, learns that it missed one.

#include <pthread.h>
#include <threads.h>

#include <cerrno>
#include <cstdint>
#include <utility>

#include "shim/posix/entry.h"
#include "shim/posix/mutex.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

// libc sends this to a thread that is open to asynchronous cancellation.
constexpr SignalSet kCancelSignal = SignalBit(32);

uint32_t* SignalsOf(pthread_cond_t* condition) {
  return reinterpret_cast<uint32_t*>(condition);
}

clockid_t ClockOf(const pthread_cond_t* condition) {
  return (condition->__data.__wrefs & 2) != 0 ? CLOCK_MONOTONIC
                                              : CLOCK_REALTIME;
}

// A waiter in another process must have seen the signal before the object is
// used anew. libc's pthread_cond_destroy waits for this count to be zero.
void CountSharedWaiters(Thread& self, pthread_cond_t* condition, int change) {
  constexpr int kOneWaiter = 8;
  if (TheProcess().SharedMappingAt(condition) == nullptr) return;
  uint32_t* const count = &condition->__data.__wrefs;
  if (__atomic_add_fetch(count, change * kOneWaiter, __ATOMIC_RELEASE) <
      kOneWaiter) {
    WakeWaiters(self, count, kEveryWaiter);
  }
}

int InLibc(Thread& self, int (*operation)(pthread_mutex_t*),
           pthread_mutex_t* mutex) {
  Leave(self);
  const int error = operation(mutex);
  Enter();
  return error;
}

Waited AwaitSignal(Thread& self, const uint32_t* signals, uint32_t seen,
                   const Patience& patience) {
  while (*signals == seen) {
    const Waited waited = WaitOnWord(self, signals, seen,
                                     {.object = signals,
                                      .kind = WaitKind::kCondition,
                                      .timeout = patience.timeout(),
                                      .cancellable = true});
    if (waited == Waited::kSignalled) {
      if ((TheProcess().signals.Pending(self) & kCancelSignal) != 0) break;
      DeliverSignals(self);
    } else if (waited != Waited::kDisturbed) {
      return waited;
    }
  }
  return Waited::kWoken;
}

int AwaitCondition(Thread& self, pthread_cond_t* condition,
                   pthread_mutex_t* mutex, bool libc_mutex,
                   const Patience& patience) {
  if (!patience.is_valid()) return EINVAL;
  const uint32_t seen = *SignalsOf(condition);
  Stall(self, Costs().cond_wait);
  CountSharedWaiters(self, condition, 1);
  int error = libc_mutex ? InLibc(self, pthread_mutex_unlock, mutex)
                         : UnlockMutex(self, mutex);
  const Waited waited =
      error == 0 ? AwaitSignal(self, SignalsOf(condition), seen, patience)
                 : Waited::kWoken;
  CountSharedWaiters(self, condition, -1);
  if (error != 0) return error;

  // A thread is cancelled with the mutex held.
  const SignalSet mask = self.blocked_signals;
  self.blocked_signals |= kCancelSignal;
  error = libc_mutex ? InLibc(self, pthread_mutex_lock, mutex)
                     : LockMutex(self, mutex, {});
  TheProcess().signals.SetBlocked(self, mask);
  if (waited == Waited::kCancelled) ActOnCancellation(self);
  return error == 0 && waited == Waited::kTimedOut ? ETIMEDOUT : error;
}

[[gnu::always_inline]] inline int AwaitCondition(pthread_cond_t* condition,
                                                 pthread_mutex_t* mutex,
                                                 const Patience& patience) {
  const bool libc_mutex = IsLibcMutex(mutex);
  return AwaitCondition(Call().self, condition, mutex, libc_mutex, patience);
}

[[gnu::always_inline]] inline int Notify(pthread_cond_t* condition, int count) {
  if (!InProgram()) return 0;
  const Call call;
  __atomic_fetch_add(SignalsOf(condition), 1, __ATOMIC_RELEASE);
  Spend(call.self, Costs().cond_signal, HasWaiters(condition));
  WakeWaiters(call.self, condition, count);
  return 0;
}

}  // namespace

extern "C" {

int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  return AwaitCondition(condition, mutex, {});
}

int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                           const timespec* time) {
  return AwaitCondition(condition, mutex,
                        Patience::Until(time, ClockOf(condition)));
}

int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                           clockid_t clock, const timespec* time) {
  return AwaitCondition(condition, mutex, Patience::Until(time, clock));
}

int pthread_cond_signal(pthread_cond_t* condition) noexcept {
  return Notify(condition, 1);
}

int pthread_cond_broadcast(pthread_cond_t* condition) noexcept {
  return Notify(condition, kEveryWaiter);
}

int cnd_wait(cnd_t* condition, mtx_t* mutex) {
  return cnd_timedwait(condition, mutex, nullptr);
}

int cnd_timedwait(cnd_t* condition, mtx_t* mutex, const timespec* time) {
  return ToC11(AwaitCondition(reinterpret_cast<pthread_cond_t*>(condition),
                              reinterpret_cast<pthread_mutex_t*>(mutex),
                              Patience::Until(time)));
}

int cnd_signal(cnd_t* condition) {
  return Notify(reinterpret_cast<pthread_cond_t*>(condition), 1);
}

int cnd_broadcast(cnd_t* condition) {
  return Notify(reinterpret_cast<pthread_cond_t*>(condition), kEveryWaiter);
}

}  // extern "C"

}  // namespace rtshim
