
#include "osmodel/sync/read_write_lock.h"

#include "osmodel/jobs/events.h"
#include "osmodel/signals/delivery.h"

namespace rtshim {
namespace {

using enum ReadWriteLock::Side;

WaitKey KeyOf(const ReadWriteLock& lock, ReadWriteLock::Side side) {
  if (side == kReader) return lock.key;
  return {lock.key.object(), lock.key.offset() + ReadWriteLock::kWritersOffset};
}

bool Admits(const Caller& self, const ReadWriteLock& lock,
            ReadWriteLock::Side side) {
  if (lock.writer != 0) return false;
  if (side == kWriter) return lock.readers == 0;
  return !lock.prefers_writers || !self.HasWaiters(KeyOf(lock, kWriter));
}

// Gives the lock to the waiters that it admits.
void Grant(Caller& self, const ReadWriteLock& lock) {
  WaitTable& table = self.kernel().wait_table();
  if (Admits(self, lock, kReader)) {
    lock.readers += self.Wake(KeyOf(lock, kReader), kEveryWaiter);
  }
  const WaitQueue* writers = table.Find(KeyOf(lock, kWriter));
  if (writers != nullptr && Admits(self, lock, kWriter)) {
    lock.writer = AsThread(*writers->waiters.top()).tid;
    self.Wake(KeyOf(lock, kWriter), 1);
  }
  for (const ReadWriteLock::Side side : {kReader, kWriter}) {
    if (WaitQueue* queue = table.Find(KeyOf(lock, side))) {
      self.kernel().SetOwner(*queue, self.process().ThreadByTid(lock.writer));
    }
  }
}

Error Acquire(Caller& self, const ReadWriteLock& lock, ReadWriteLock::Side side,
              const WaitLimit& limit) {
  while (!Admits(self, lock, side)) {
    if (!limit.waits) {
      self.NotePoll();
      return Error::kBusy;
    }
    if (lock.writer == self.tid()) return Error::kDeadlock;
    const Waited waited =
        self.WaitFor({.object = KeyOf(lock, side),
                      .kind = WaitKind::kReadWriteLock,
                      .timeout = limit.timeout(self.kernel()),
                      .owner = self.process().ThreadByTid(lock.writer)});
    if (waited == Waited::kWoken) return Error::kNone;
    Grant(self, lock);  // To the readers that this writer held back.
    if (waited == Waited::kTimedOut) return Error::kTimedOut;
    if (waited == Waited::kSignalled) DeliverSignals(self);
  }
  if (side == kWriter) {
    lock.writer = self.tid();
  } else {
    ++lock.readers;
  }
  return Error::kNone;
}

}  // namespace

Error LockSide(Caller& self, const ReadWriteLock& lock,
               ReadWriteLock::Side side, const WaitLimit& limit) {
  if (!limit.is_valid()) return Error::kInvalid;
  self.Pay(self.costs().rwlock_lock, /*may_switch=*/!Admits(self, lock, side));
  const Error error = Acquire(self, lock, side, limit);
  if (error == Error::kNone) NoteLockTaken(self, lock.key);
  return error;
}

void UnlockSide(Caller& self, const ReadWriteLock& lock) {
  if (lock.writer != 0) {
    lock.writer = 0;
  } else if (lock.readers != 0) {
    --lock.readers;
  }
  NoteLockReleased(self, lock.key);
  Grant(self, lock);
  self.PayOnReturn(self.costs().rwlock_unlock);
}

}  // namespace rtshim
