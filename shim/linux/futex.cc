// The futex call.

#include <linux/futex.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <ctime>
#include <optional>

#include "base/host/call.h"
#include "shim/linux/blocking.h"
#include "shim/linux/clocks.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

static_assert(kFutexHasWaiters == FUTEX_WAITERS &&
              kFutexOwnerDied == FUTEX_OWNER_DIED &&
              kFutexOwnerMask == FUTEX_TID_MASK);

int64_t WakeUp(GuestThread& self, FutexWord word, int count,
               uint32_t channels) {
  count = std::max(count, 1);
  int64_t woken = WakeFutex(self, word.key, count, channels);
  if (woken < count &&
      self.process().shared_mappings().At(word.key.offset()) != nullptr) {
    // For a process that is not simulated.
    woken +=
        std::max<int64_t>(host::Call(SYS_futex, &word.state, FUTEX_WAKE_BITSET,
                                     count - woken, nullptr, nullptr, channels),
                          0);
  }
  return woken;
}

// Nothing if the time is not valid.
std::optional<Timeout> TimeoutOf(GuestThread& self, int operation,
                                 GuestPtr<ClockTime> place) {
  const int command = operation & FUTEX_CMD_MASK;
  if (!place || (command != FUTEX_WAIT && command != FUTEX_WAIT_BITSET &&
                 command != FUTEX_LOCK_PI && command != FUTEX_LOCK_PI2)) {
    return Timeout();
  }
  const ClockTime time = self.Read(place);
  if (!time.is_valid()) return std::nullopt;
  if (command == FUTEX_WAIT) return TimeoutAfter(self, time);
  const bool is_date =
      (operation & FUTEX_CLOCK_REALTIME) != 0 || command == FUTEX_LOCK_PI;
  return ClockOf(self, is_date ? CLOCK_REALTIME : CLOCK_MONOTONIC)
      ->TimeoutAt(time);
}

}  // namespace

SYSTEM_CALL(futex, Address address, int operation, uint32_t value,
            GuestPtr<ClockTime> time, Address other, uint32_t third) {
  if (address == 0) return -EFAULT;
  if (address % sizeof(uint32_t) != 0) return -EINVAL;
  const std::optional<Timeout> timeout = TimeoutOf(self, operation, time);
  if (!timeout) return -EINVAL;
  const FutexWord word = self.WordAt(address);
  const WaitKey other_key = self.process().KeyOf(other);
  const int count = static_cast<int>(value);
  const int second_count = static_cast<int>(time.address);
  switch (operation & FUTEX_CMD_MASK) {
    case FUTEX_WAIT:
      third = FUTEX_BITSET_MATCH_ANY;
      [[fallthrough]];
    case FUTEX_WAIT_BITSET:
      if (third == 0) return -EINVAL;
      return ToResult(WaitWhile(self, word, value, *timeout, third));
    case FUTEX_WAKE:
      third = FUTEX_BITSET_MATCH_ANY;
      [[fallthrough]];
    case FUTEX_WAKE_BITSET:
      return third == 0 ? -EINVAL : WakeUp(self, word, count, third);
    case FUTEX_CMP_REQUEUE:
      if (word.state != third) return -EAGAIN;
      [[fallthrough]];
    case FUTEX_REQUEUE:
      if (count < 0 || second_count < 0) return -EINVAL;
      return RequeueFutex(self, word.key, count, second_count, other_key);
    case FUTEX_WAKE_OP:
      return OperateAndWake(self, word.key, count, self.WordAt(other),
                            second_count, third);
    case FUTEX_LOCK_PI:
    case FUTEX_LOCK_PI2:
      return ToResult(LockInheritingFutex(self, word, timeout));
    case FUTEX_TRYLOCK_PI:
      return ToResult(LockInheritingFutex(self, word, std::nullopt));
    case FUTEX_UNLOCK_PI:
      return ToResult(UnlockInheritingFutex(self, word));
    case FUTEX_WAIT_REQUEUE_PI:
    case FUTEX_CMP_REQUEUE_PI:
      self.simulation().Fail(
          "requeueing to a priority-inheritance futex is not modelled; use "
          "pthread condition variables, which wake by priority here");
    default:
      return -ENOSYS;
  }
}

}  // namespace rtshim
