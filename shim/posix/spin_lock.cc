// Spin locks. A waiter keeps its core, as on Linux, but the rounds in which the
// lock cannot change are charged without being run.

#include <pthread.h>

#include <algorithm>
#include <cerrno>

#include "shim/posix/entry.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

constexpr int kUnlocked = 1;  // As libc's pthread_spin_init leaves it.
constexpr Cycles kRound{4};

bool TryLock(pthread_spinlock_t* lock) {
  return __atomic_exchange_n(lock, 0, __ATOMIC_ACQUIRE) == kUnlocked;
}

Duration Round() { return TheProcess().target.cpu.clock.ToDuration(kRound); }

void ChargeRound(Thread& self) { Charge(self, Round()); }

}  // namespace

extern "C" {

int pthread_spin_lock(pthread_spinlock_t* lock) noexcept {
  const Call call;
  Thread& self = call.self;
  Process& process = TheProcess();
  while (!TryLock(lock)) {
    self.spin.settled_in_epoch = process.epoch;
    const Duration length =
        Round() * std::max<int64_t>(RoundsWithoutChange(self, Round()), 1);
    process.meter.sources().modelled += length;
    Compute(self, length);
  }
  ++process.epoch;
  NoteLockTaken(self, lock);
  ChargeRound(self);
  return 0;
}

int pthread_spin_trylock(pthread_spinlock_t* lock) noexcept {
  const Call call;
  ChargeRound(call.self);
  if (!TryLock(lock)) return EBUSY;
  NoteLockTaken(call.self, lock);
  return 0;
}

int pthread_spin_unlock(pthread_spinlock_t* lock) noexcept {
  const Call call;
  NoteLockReleased(call.self, lock);
  __atomic_store_n(lock, kUnlocked, __ATOMIC_RELEASE);
  return 0;
}

}  // extern "C"

}  // namespace rtshim
