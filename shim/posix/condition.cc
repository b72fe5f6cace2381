// Condition variables.

#include "osmodel/sync/condition.h"

#include <pthread.h>
#include <threads.h>

#include <cstdint>
#include <ctime>

#include "osmodel/sync/mutex.h"
#include "shim/linux/results.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

clockid_t ClockOfCondition(pthread_cond_t* condition) {
  return (libc::ConditionFlags(condition) & libc::kMonotonicCondition) != 0
             ? CLOCK_MONOTONIC
             : CLOCK_REALTIME;
}

// A waiter in another process must have seen the signal before the object is
// used anew. libc's pthread_cond_destroy waits for this count to be zero.
void CountSharedWaiters(const Call& call, pthread_cond_t* condition,
                        int change) {
  if (!IsShared(call.self.process(), condition)) return;
  uint32_t& count = libc::ConditionFlags(condition);
  if (__atomic_add_fetch(&count, change * libc::kOneConditionWaiter,
                         __ATOMIC_RELEASE) < libc::kOneConditionWaiter) {
    call.self.Wake(call.KeyOf(&count), kEveryWaiter);
  }
}

Error InLibc(const Call& call, int (*operation)(pthread_mutex_t*),
             pthread_mutex_t* mutex) {
  call.executor.Leave(call.self);
  const int error = operation(mutex);
  call.executor.Enter();
  return static_cast<Error>(error);
}

int Await(const Call& call, pthread_cond_t* condition, pthread_mutex_t* mutex,
          bool libc_mutex, const PosixLimit& limit) {
  const Mutex view = libc::ViewOf(mutex, call.KeyOf(mutex));
  const auto unlock = [&] {
    CountSharedWaiters(call, condition, 1);
    const Error error = libc_mutex ? InLibc(call, pthread_mutex_unlock, mutex)
                                   : UnlockMutex(call.self, view);
    if (error != Error::kNone) CountSharedWaiters(call, condition, -1);
    return error;
  };
  const auto lock = [&] {
    CountSharedWaiters(call, condition, -1);
    return libc_mutex ? InLibc(call, pthread_mutex_lock, mutex)
                      : LockMutex(call.self, view, {});
  };
  return ErrorNumber(AwaitCondition(call.self, call.View<uint32_t>(condition),
                                    view.key, unlock, lock, limit.ForModel()));
}

[[gnu::always_inline]] inline int Await(pthread_cond_t* condition,
                                        pthread_mutex_t* mutex,
                                        const PosixLimit& limit) {
  const bool libc_mutex = IsLibcMutex(mutex);
  return Await(Call(), condition, mutex, libc_mutex, limit);
}

[[gnu::always_inline]] inline int Notify(pthread_cond_t* condition, int count) {
  if (!InProgram()) return 0;
  const Call call;
  NotifyCondition(call.self, call.View<uint32_t>(condition), count);
  return 0;
}

}  // namespace

extern "C" {

int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  return Await(condition, mutex, {});
}

int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                           const timespec* time) {
  return Await(condition, mutex,
               PosixLimit::Until(time, ClockOfCondition(condition)));
}

int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                           clockid_t clock, const timespec* time) {
  return Await(condition, mutex, PosixLimit::Until(time, clock));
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
  return ToC11(Await(reinterpret_cast<pthread_cond_t*>(condition),
                     reinterpret_cast<pthread_mutex_t*>(mutex),
                     PosixLimit::Until(time)));
}

int cnd_signal(cnd_t* condition) {
  return Notify(reinterpret_cast<pthread_cond_t*>(condition), 1);
}

int cnd_broadcast(cnd_t* condition) {
  return Notify(reinterpret_cast<pthread_cond_t*>(condition), kEveryWaiter);
}

}  // extern "C"

}  // namespace rtshim
