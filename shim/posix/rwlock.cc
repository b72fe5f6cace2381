// Read-write locks. As in glibc, readers go first unless the lock was made with
// PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP. A waiter that is woken has been
// given the lock.

#include <pthread.h>

#include <cerrno>

#include "osmodel/sched/wait_queue.h"
#include "shim/posix/entry.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

// Readers wait at `__readers`, which counts those that hold the lock, and
// writers at `__writers`.
using State = __pthread_rwlock_arch_t;

bool AdmitsWriter(const State& state) {
  return state.__cur_writer == 0 && state.__readers == 0;
}

bool AdmitsReader(const State& state) {
  return state.__cur_writer == 0 &&
         !(state.__flags == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP &&
           HasWaiters(&state.__writers));
}

void Grant(Thread& self, State& state) {
  Kernel& kernel = TheKernel();
  if (AdmitsReader(state)) {
    state.__readers += WakeWaiters(self, &state.__readers, kEveryWaiter);
  }
  const WaitQueue* writers = kernel.wait_table().Find(&state.__writers);
  if (writers != nullptr && AdmitsWriter(state)) {
    state.__cur_writer = AsThread(*writers->waiters.top()).tid;
    WakeWaiters(self, &state.__writers, 1);
  }
  for (const unsigned* side : {&state.__readers, &state.__writers}) {
    if (WaitQueue* queue = kernel.wait_table().Find(side)) {
      kernel.SetOwner(*queue, TheProcess().ThreadByTid(state.__cur_writer));
    }
  }
}

int Acquire(Thread& self, State& state, bool writes, const Patience& patience) {
  if (!patience.is_valid()) return EINVAL;
  const auto admits = writes ? AdmitsWriter : AdmitsReader;
  Spend(self, Costs().rwlock_lock, /*before_switch=*/!admits(state));
  while (!admits(state)) {
    if (!patience.waits) {
      NotePoll(self);
      return EBUSY;
    }
    if (state.__cur_writer == self.tid) return EDEADLK;
    const Waited waited =
        WaitFor(self, {.object = writes ? &state.__writers : &state.__readers,
                       .kind = WaitKind::kReadWriteLock,
                       .timeout = patience.timeout(),
                       .owner = TheProcess().ThreadByTid(state.__cur_writer)});
    if (waited == Waited::kWoken) return 0;
    Grant(self, state);  // To the readers that this writer held back.
    if (waited == Waited::kTimedOut) return ETIMEDOUT;
    if (waited == Waited::kSignalled) DeliverSignals(self);
  }
  if (writes) {
    state.__cur_writer = self.tid;
  } else {
    ++state.__readers;
  }
  return 0;
}

[[gnu::always_inline]] inline int Lock(pthread_rwlock_t* lock, bool writes,
                                       const Patience& patience) {
  if (!IsForLibc(lock)) {
    const Call call;
    const int error = Acquire(call.self, lock->__data, writes, patience);
    if (error == 0) NoteLockTaken(call.self, lock);
    return error;
  }
  OrderForLibc(&OsCosts::rwlock_lock);
  if (!patience.waits) {
    return (writes ? NEXT(pthread_rwlock_trywrlock)
                   : NEXT(pthread_rwlock_tryrdlock))(lock);
  }
  if (patience.time == nullptr) {
    return (writes ? NEXT(pthread_rwlock_wrlock)
                   : NEXT(pthread_rwlock_rdlock))(lock);
  }
  return (writes ? NEXT(pthread_rwlock_clockwrlock)
                 : NEXT(pthread_rwlock_clockrdlock))(lock, patience.clock,
                                                     patience.time);
}

constexpr bool kRead = false;
constexpr bool kWrite = true;

}  // namespace

extern "C" {

int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kRead, {});
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kRead, Patience::None());
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t* lock,
                               const timespec* time) noexcept {
  return Lock(lock, kRead, Patience::Until(time));
}

int pthread_rwlock_clockrdlock(pthread_rwlock_t* lock, clockid_t clock,
                               const timespec* time) noexcept {
  return Lock(lock, kRead, Patience::Until(time, clock));
}

int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kWrite, {});
}

int pthread_rwlock_trywrlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kWrite, Patience::None());
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t* lock,
                               const timespec* time) noexcept {
  return Lock(lock, kWrite, Patience::Until(time));
}

int pthread_rwlock_clockwrlock(pthread_rwlock_t* lock, clockid_t clock,
                               const timespec* time) noexcept {
  return Lock(lock, kWrite, Patience::Until(time, clock));
}

int pthread_rwlock_unlock(pthread_rwlock_t* lock) noexcept {
  if (IsForLibc(lock)) {
    OrderForLibc(&OsCosts::rwlock_unlock);
    return NEXT(pthread_rwlock_unlock)(lock);
  }
  const Call call;
  State& state = lock->__data;
  if (state.__cur_writer != 0) {
    state.__cur_writer = 0;
  } else if (state.__readers != 0) {
    --state.__readers;
  }
  NoteLockReleased(call.self, lock);
  Grant(call.self, state);
  Charge(call.self, Costs().rwlock_unlock);
  return 0;
}

}  // extern "C"

}  // namespace rtshim
