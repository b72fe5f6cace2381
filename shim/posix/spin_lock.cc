// Spin locks. A waiter keeps its core, as on Linux, but the rounds in which the
// lock cannot change are charged without being run.

#include <pthread.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>

#include "osmodel/jobs/events.h"
#include "shim/native/call.h"
#include "shim/posix/libc_layout.h"

namespace rtshim {
namespace {

constexpr Cycles kRound{4};

bool TryLock(pthread_spinlock_t* lock) {
  return __atomic_exchange_n(lock, 0, __ATOMIC_ACQUIRE) == libc::kSpinLockFree;
}

Duration RoundOf(const SimulatedThread& self) {
  return self.simulation().target().cpu.clock.ToDuration(kRound);
}

}  // namespace

extern "C" {

int pthread_spin_lock(pthread_spinlock_t* lock) noexcept {
  const Call call;
  NativeThread& self = call.self;
  Spins& spins = self.simulation().spins();
  const Duration round = RoundOf(self);
  while (!TryLock(lock)) {
    spins.NoteInVain(self.thread());
    self.BusyWait(
        round *
        std::max<int64_t>(spins.RoundsWithoutChange(self.thread(), round), 1));
  }
  spins.NoteWrite();
  NoteLockTaken(self, call.KeyOf(lock));
  self.PayOnReturn(round);
  return 0;
}

int pthread_spin_trylock(pthread_spinlock_t* lock) noexcept {
  const Call call;
  call.self.PayOnReturn(RoundOf(call.self));
  if (!TryLock(lock)) return EBUSY;
  NoteLockTaken(call.self, call.KeyOf(lock));
  return 0;
}

int pthread_spin_unlock(pthread_spinlock_t* lock) noexcept {
  const Call call;
  NoteLockReleased(call.self, call.KeyOf(lock));
  __atomic_store_n(lock, libc::kSpinLockFree, __ATOMIC_RELEASE);
  return 0;
}

}  // extern "C"

}  // namespace rtshim
