// Semaphores. As on Linux, a post wakes the most urgent waiter, but whoever
// asks first gets the unit.

#include <semaphore.h>

#include <cerrno>
#include <climits>
#include <cstdint>

#include "shim/posix/entry.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

int& ValueOf(sem_t* semaphore) { return *reinterpret_cast<int*>(semaphore); }

int64_t Take(Thread& self, sem_t* semaphore, const Patience& patience) {
  if (!patience.is_valid()) return -EINVAL;
  if (patience.waits && IsCancelled(self)) ActOnCancellation(self);
  int& value = ValueOf(semaphore);
  Spend(self, Costs().sem_wait, /*before_switch=*/value == 0);
  while (value == 0) {
    if (!patience.waits) {
      NotePoll(self);
      return -EAGAIN;
    }
    const Waited waited = WaitFor(self, {.object = semaphore,
                                         .kind = WaitKind::kSemaphore,
                                         .timeout = patience.timeout(),
                                         .cancellable = true});
    if (waited == Waited::kTimedOut) return -ETIMEDOUT;
    if (waited == Waited::kCancelled) ActOnCancellation(self);
    if (waited == Waited::kSignalled &&
        (patience.time != nullptr ||
         DeliverSignals(self) == Delivered::kHandler)) {
      return -EINTR;
    }
  }
  --value;
  return 0;
}

[[gnu::always_inline]] inline int Decrement(sem_t* semaphore,
                                            const Patience& patience) {
  if (!IsForLibc(semaphore)) {
    Call call;
    return call.Errno(Take(call.self, semaphore, patience));
  }
  OrderForLibc(&OsCosts::sem_wait);
  if (!patience.waits) return NEXT(sem_trywait)(semaphore);
  if (patience.time == nullptr) return NEXT(sem_wait)(semaphore);
  return NEXT(sem_clockwait)(semaphore, patience.clock, patience.time);
}

}  // namespace

extern "C" {

int sem_wait(sem_t* semaphore) { return Decrement(semaphore, {}); }

int sem_trywait(sem_t* semaphore) noexcept {
  return Decrement(semaphore, Patience::None());
}

int sem_timedwait(sem_t* semaphore, const timespec* time) {
  return Decrement(semaphore, Patience::Until(time));
}

int sem_clockwait(sem_t* semaphore, clockid_t clock, const timespec* time) {
  return Decrement(semaphore, Patience::Until(time, clock));
}

int sem_post(sem_t* semaphore) noexcept {
  if (IsForLibc(semaphore)) {
    OrderForLibc(&OsCosts::sem_post);
    return NEXT(sem_post)(semaphore);
  }
  Call call;
  if (ValueOf(semaphore) == SEM_VALUE_MAX) return call.Errno(-EOVERFLOW);
  ++ValueOf(semaphore);
  const Duration cost = Costs().sem_post;
  Spend(call.self, cost, !cost.is_zero() && HasWaiters(semaphore));
  WakeWaiters(call.self, semaphore, 1);
  return 0;
}

int sem_getvalue(sem_t* semaphore, int* value) noexcept {
  const Call call;
  NotePoll(call.self);
  *value = __atomic_load_n(&ValueOf(semaphore), __ATOMIC_RELAXED);
  return 0;
}

}  // extern "C"

}  // namespace rtshim
