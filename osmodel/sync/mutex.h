// Mutexes.
//
// As on Linux, an unlocked mutex goes to whoever asks first, which need not be
// the waiter that was woken. A mutex with priority inheritance is handed to its
// most urgent waiter, and only a more urgent thread can still take it away.

#ifndef RTSHIM_OSMODEL_SYNC_MUTEX_H_
#define RTSHIM_OSMODEL_SYNC_MUTEX_H_

#include <cstdint>

#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/sync/wait_limit.h"

namespace rtshim {

// All zero for a free mutex. The ceiling has the bits in which libc sets it.
struct MutexState {
  uint32_t : 1;
  uint32_t contended : 1;
  uint32_t : 17;
  uint32_t ceiling : 13;
  uint32_t count;  // Zero from a hand-over until the heir runs.
  int32_t owner;
  uint32_t users;  // libc refuses to destroy it while there are any.
};

struct Mutex {
  enum class Type : uint8_t { kNormal, kRecursive, kErrorChecking };
  enum class Protocol : uint8_t { kNone, kInheritance, kCeiling };

  MutexState& state;
  WaitKey key;
  Type type = Type::kNormal;
  Protocol protocol = Protocol::kNone;
};

Error LockMutex(Caller& self, const Mutex& mutex, const WaitLimit& limit);
Error UnlockMutex(Caller& self, const Mutex& mutex);
// Waits for the mutex unless the caller holds it.
Error SetCeiling(Caller& self, const Mutex& mutex, int ceiling, int& old);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_MUTEX_H_
