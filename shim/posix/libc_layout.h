// All that the replaced functions know of the inside of glibc's objects.
//
// libc initialises and destroys them, so their static initialisers and
// attributes need nothing of rtshim. But the layouts are libc's own business,
// so each run first checks them against what libc's functions do.

#ifndef RTSHIM_SHIM_POSIX_LIBC_LAYOUT_H_
#define RTSHIM_SHIM_POSIX_LIBC_LAYOUT_H_

#include <pthread.h>

#include <cstdint>

#include "base/status.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/sync/mutex.h"
#include "osmodel/sync/read_write_lock.h"

namespace rtshim {

// Before any other function here. Says what differs, if anything does.
Status CheckLibcLayout();

// The word that libc has asked the host to clear when the thread exits, in the
// descriptor of a thread with that `tid`. Null if there is none.
uint32_t* FindTidWord(uintptr_t descriptor, uint32_t tid);

namespace libc {

inline constexpr int kSpinLockFree = 1;
inline constexpr pthread_once_t kOnceDone = 2;

// Bits of a mutex's kind. A destroyed mutex has them all, and libc refuses it.
inline constexpr int kTypeMask = 3;
inline constexpr int kRobust = 16;
inline constexpr int kInherits = 32;
inline constexpr int kHasCeiling = 64;

inline bool IsRobust(const pthread_mutex_t* mutex) {
  return (mutex->__data.__kind & kRobust) != 0;
}

inline Mutex ViewOf(pthread_mutex_t* mutex, WaitKey key) {
  const int kind = mutex->__data.__kind;
  Mutex view{*reinterpret_cast<MutexState*>(mutex), key};
  if ((kind & kTypeMask) == PTHREAD_MUTEX_RECURSIVE)
    view.type = Mutex::Type::kRecursive;
  if ((kind & kTypeMask) == PTHREAD_MUTEX_ERRORCHECK) {
    view.type = Mutex::Type::kErrorChecking;
  }
  if ((kind & kInherits) != 0) view.protocol = Mutex::Protocol::kInheritance;
  if ((kind & kHasCeiling) != 0) view.protocol = Mutex::Protocol::kCeiling;
  return view;
}

inline ReadWriteLock ViewOf(pthread_rwlock_t* lock, WaitKey key) {
  return {lock->__data.__readers, lock->__data.__cur_writer, key,
          lock->__data.__flags == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP};
}

// The word of a condition variable that has its clock, and above that counts
// the waiters which pthread_cond_destroy() waits for. Its place differs between
// releases of glibc.
inline constexpr uint32_t kMonotonicCondition = 2;
inline constexpr uint32_t kOneConditionWaiter = 8;
uint32_t& ConditionFlags(pthread_cond_t* condition);

}  // namespace libc

}  // namespace rtshim

#endif  // RTSHIM_SHIM_POSIX_LIBC_LAYOUT_H_
