// Read-write locks.

#include <pthread.h>

#include <ctime>

#include "osmodel/sync/read_write_lock.h"
#include "shim/linux/results.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

using enum ReadWriteLock::Side;

[[gnu::always_inline]] inline int Lock(pthread_rwlock_t* lock,
                                       ReadWriteLock::Side side,
                                       const PosixLimit& limit) {
  if (!IsForLibc(lock)) {
    const Call call;
    return ErrorNumber(LockSide(call.self, libc::ViewOf(lock, call.KeyOf(lock)),
                                side, limit.ForModel()));
  }
  OrderForLibc(&OsCosts::rwlock_lock);
  const bool writes = side == kWriter;
  if (!limit.waits) {
    return (writes ? NEXT(pthread_rwlock_trywrlock)
                   : NEXT(pthread_rwlock_tryrdlock))(lock);
  }
  if (limit.time == nullptr) {
    return (writes ? NEXT(pthread_rwlock_wrlock)
                   : NEXT(pthread_rwlock_rdlock))(lock);
  }
  return (writes ? NEXT(pthread_rwlock_clockwrlock)
                 : NEXT(pthread_rwlock_clockrdlock))(lock, limit.clock,
                                                     limit.time);
}

}  // namespace

extern "C" {

int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kReader, {});
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kReader, PosixLimit::NoWait());
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t* lock,
                               const timespec* time) noexcept {
  return Lock(lock, kReader, PosixLimit::Until(time));
}

int pthread_rwlock_clockrdlock(pthread_rwlock_t* lock, clockid_t clock,
                               const timespec* time) noexcept {
  return Lock(lock, kReader, PosixLimit::Until(time, clock));
}

int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kWriter, {});
}

int pthread_rwlock_trywrlock(pthread_rwlock_t* lock) noexcept {
  return Lock(lock, kWriter, PosixLimit::NoWait());
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t* lock,
                               const timespec* time) noexcept {
  return Lock(lock, kWriter, PosixLimit::Until(time));
}

int pthread_rwlock_clockwrlock(pthread_rwlock_t* lock, clockid_t clock,
                               const timespec* time) noexcept {
  return Lock(lock, kWriter, PosixLimit::Until(time, clock));
}

int pthread_rwlock_unlock(pthread_rwlock_t* lock) noexcept {
  if (IsForLibc(lock)) {
    OrderForLibc(&OsCosts::rwlock_unlock);
    return NEXT(pthread_rwlock_unlock)(lock);
  }
  const Call call;
  UnlockSide(call.self, libc::ViewOf(lock, call.KeyOf(lock)));
  return 0;
}

}  // extern "C"

}  // namespace rtshim
