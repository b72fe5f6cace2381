// Mutexes.

#include "osmodel/sync/mutex.h"

#include <pthread.h>
#include <threads.h>

#include <cerrno>
#include <ctime>

#include "base/host/call.h"
#include "shim/linux/results.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

[[gnu::always_inline]] inline int Lock(pthread_mutex_t* mutex,
                                       const PosixLimit& limit) {
  if (!InProgram()) return 0;  // Nothing else runs.
  if (!IsLibcMutex(mutex)) {
    const Call call;
    return ErrorNumber(LockMutex(
        call.self, libc::ViewOf(mutex, call.KeyOf(mutex)), limit.ForModel()));
  }
  OrderForLibc(&OsCosts::mutex_lock);
  if (!limit.waits) return NEXT(pthread_mutex_trylock)(mutex);
  if (limit.time == nullptr) return NEXT(pthread_mutex_lock)(mutex);
  return NEXT(pthread_mutex_clocklock)(mutex, limit.clock, limit.time);
}

pthread_mutex_t* FromC11(mtx_t* mutex) {
  return reinterpret_cast<pthread_mutex_t*>(mutex);
}

}  // namespace

extern "C" {

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
  return Lock(mutex, {});
}

int pthread_mutex_trylock(pthread_mutex_t* mutex) noexcept {
  return Lock(mutex, PosixLimit::NoWait());
}

int pthread_mutex_timedlock(pthread_mutex_t* mutex,
                            const timespec* time) noexcept {
  return Lock(mutex, PosixLimit::Until(time));
}

int pthread_mutex_clocklock(pthread_mutex_t* mutex, clockid_t clock,
                            const timespec* time) noexcept {
  return Lock(mutex, PosixLimit::Until(time, clock));
}

int pthread_mutex_unlock(pthread_mutex_t* mutex) noexcept {
  if (!InProgram()) return 0;
  if (!IsLibcMutex(mutex)) {
    const Call call;
    return ErrorNumber(
        UnlockMutex(call.self, libc::ViewOf(mutex, call.KeyOf(mutex))));
  }
  OrderForLibc(&OsCosts::mutex_unlock);
  return NEXT(pthread_mutex_unlock)(mutex);
}

int pthread_mutex_setprioceiling(pthread_mutex_t* mutex, int ceiling,
                                 int* old) noexcept {
  if (IsLibcMutex(mutex)) {
    return NEXT(pthread_mutex_setprioceiling)(mutex, ceiling, old);
  }
  if (libc::ViewOf(mutex, {}).protocol != Mutex::Protocol::kCeiling ||
      !IsRealTimePriority(ceiling)) {
    return EINVAL;
  }
  const Call call;
  int before = 0;
  const Error error = SetCeiling(
      call.self, libc::ViewOf(mutex, call.KeyOf(mutex)), ceiling, before);
  if (error == Error::kNone && host::ToRegister(old) != 0) *old = before;
  return ErrorNumber(error);
}

int mtx_lock(mtx_t* mutex) { return ToC11(Lock(FromC11(mutex), {})); }

int mtx_trylock(mtx_t* mutex) {
  return ToC11(Lock(FromC11(mutex), PosixLimit::NoWait()));
}

int mtx_timedlock(mtx_t* mutex, const timespec* time) {
  return ToC11(Lock(FromC11(mutex), PosixLimit::Until(time)));
}

int mtx_unlock(mtx_t* mutex) {
  return ToC11(pthread_mutex_unlock(FromC11(mutex)));
}

}  // extern "C"

}  // namespace rtshim
