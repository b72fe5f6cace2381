// Read-write locks. As in glibc, readers go first unless the lock prefers
// writers. A waiter that is woken has been given the lock.

#ifndef RTSHIM_OSMODEL_SYNC_READ_WRITE_LOCK_H_
#define RTSHIM_OSMODEL_SYNC_READ_WRITE_LOCK_H_

#include <cstdint>

#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/sync/wait_limit.h"

namespace rtshim {

struct ReadWriteLock {
  enum class Side : uint8_t { kReader, kWriter };

  // Writers wait this far behind the key, at which readers wait.
  static constexpr uint64_t kWritersOffset = 4;

  uint32_t& readers;  // That hold it.
  int32_t& writer;    // The tid of the one that holds it, or zero.
  WaitKey key;
  bool prefers_writers = false;
};

Error LockSide(Caller& self, const ReadWriteLock& lock,
               ReadWriteLock::Side side, const WaitLimit& limit);
void UnlockSide(Caller& self, const ReadWriteLock& lock);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_READ_WRITE_LOCK_H_
