#include "shim/linux/futex.h"

#include <linux/futex.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <ctime>

#include "shim/simulation/clocks.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/waiting.h"
#include "shim/linux/dispatch.h"

namespace rtshim {
namespace {

// libc's joins and robust mutexes show by their word whom they wait for.
ObjectWait Describe(const uint32_t* word, uint32_t value) {
  Thread* thread =
      TheProcess().ThreadByTid(static_cast<int>(value & FUTEX_TID_MASK));
  if (thread != nullptr && thread->clear_tid == word) {
    return {.object = word, .kind = WaitKind::kJoin, .owner = thread};
  }
  if (thread != nullptr && (value & FUTEX_WAITERS) != 0) {
    return {.object = word, .kind = WaitKind::kMutex, .owner = thread};
  }
  return {.object = word, .kind = WaitKind::kFutex};
}

int64_t WaitWhile(Thread& self, const uint32_t* word, uint32_t expected,
                  Timeout timeout, uint32_t channels) {
  ObjectWait wait = Describe(word, expected);
  wait.timeout = timeout;
  wait.channels = channels;
  while (*word == expected) {
    switch (WaitOnWord(self, word, expected, wait)) {
      case Waited::kWoken:
        return 0;
      case Waited::kTimedOut:
        return -ETIMEDOUT;
      case Waited::kSignalled:
        return timeout.time.is_never() ? kRestart : -EINTR;
      default:
        break;
    }
  }
  Charge(self, Costs().system_call);
  return -EAGAIN;
}

int64_t WakeUp(Thread& self, uint32_t* word, int count, uint32_t channels) {
  count = std::max(count, 1);
  int64_t woken = WakeWaiters(self, word, count, channels);
  if (woken == 0) Charge(self, Costs().futex_wake);
  if (woken < count && TheProcess().SharedMappingAt(word) != nullptr) {
    // For a process that is not simulated.
    woken +=
        std::max<int64_t>(host::Call(SYS_futex, word, FUTEX_WAKE_BITSET,
                                     count - woken, nullptr, nullptr, channels),
                          0);
  }
  return woken;
}

int64_t Requeue(Thread& self, uint32_t* from, int to_wake, int to_move,
                const uint32_t* to) {
  if (to_wake < 0 || to_move < 0) return -EINVAL;
  Kernel& kernel = TheKernel();
  const int woken = WakeWaiters(self, from, to_wake);
  WaitQueue* queue = kernel.wait_table().Find(from);
  if (queue == nullptr) return woken;
  const int moved = std::min(to_move, static_cast<int>(queue->waiters.size()));
  WaitQueue& destination = kernel.wait_table().At(to);
  for (int i = 0; i < moved; ++i) {
    kernel.MoveWaiter(*queue->waiters.top(), destination);
  }
  return woken + moved;
}

// Changes `word` as `code` says; returns how its old value compares.
bool Operate(uint32_t* word, uint32_t code) {
  int32_t operand = static_cast<int32_t>(code << 8) >> 20;
  const int32_t limit = static_cast<int32_t>(code << 20) >> 20;
  if ((code >> 28 & FUTEX_OP_OPARG_SHIFT) != 0) operand = 1 << (operand & 31);
  std::atomic_ref value(*reinterpret_cast<int32_t*>(word));
  int32_t old = 0;
  switch (code >> 28 & 7) {
    case FUTEX_OP_SET:
      old = value.exchange(operand);
      break;
    case FUTEX_OP_ADD:
      old = value.fetch_add(operand);
      break;
    case FUTEX_OP_OR:
      old = value.fetch_or(operand);
      break;
    case FUTEX_OP_ANDN:
      old = value.fetch_and(~operand);
      break;
    default:
      old = value.fetch_xor(operand);
  }
  // In the order of FUTEX_OP_CMP_EQ and the rest.
  const std::array<bool, 8> outcomes = {old == limit,  old != limit,
                                        (old < limit), old <= limit,
                                        (old > limit), old >= limit};
  return outcomes[code >> 24 & 7];
}

}  // namespace

SYSTEM_CALL(futex, uint32_t* word, int operation, uint32_t value,
            const timespec* time, uint32_t* other, uint32_t third) {
  if (word == nullptr) return -EFAULT;
  if (host::ToRegister(word) % sizeof(*word) != 0) return -EINVAL;
  const int command = operation & FUTEX_CMD_MASK;
  const int count = static_cast<int>(value);
  const int second_count = static_cast<int>(host::ToRegister(time));
  Timeout timeout;
  if (time != nullptr &&
      (command == FUTEX_WAIT || command == FUTEX_WAIT_BITSET ||
       command == FUTEX_LOCK_PI || command == FUTEX_LOCK_PI2)) {
    if (!IsValid(*time)) return -EINVAL;
    const bool calendar =
        (operation & FUTEX_CLOCK_REALTIME) != 0 || command == FUTEX_LOCK_PI;
    timeout = command == FUTEX_WAIT
                  ? Timeout{TheKernel().now() + ToDuration(*time)}
                  : Clock{.calendar = calendar}.TimeoutAt(*time);
  }
  switch (command) {
    case FUTEX_WAIT:
      return WaitWhile(self, word, value, timeout, FUTEX_BITSET_MATCH_ANY);
    case FUTEX_WAIT_BITSET:
      return third == 0 ? -EINVAL
                        : WaitWhile(self, word, value, timeout, third);
    case FUTEX_WAKE:
      return WakeUp(self, word, count, FUTEX_BITSET_MATCH_ANY);
    case FUTEX_WAKE_BITSET:
      return third == 0 ? -EINVAL : WakeUp(self, word, count, third);
    case FUTEX_CMP_REQUEUE:
      if (*word != third) return -EAGAIN;
      [[fallthrough]];
    case FUTEX_REQUEUE:
      return Requeue(self, word, count, second_count, other);
    case FUTEX_WAKE_OP: {
      const bool both = Operate(other, third);
      const int woken = WakeWaiters(self, word, count);
      return woken + (both ? WakeWaiters(self, other, second_count) : 0);
    }
    case FUTEX_LOCK_PI:
    case FUTEX_LOCK_PI2:
    case FUTEX_TRYLOCK_PI:
      return LockInheritingFutex(self, word, timeout,
                                 command != FUTEX_TRYLOCK_PI);
    case FUTEX_UNLOCK_PI:
      return UnlockInheritingFutex(self, word);
    case FUTEX_WAIT_REQUEUE_PI:
    case FUTEX_CMP_REQUEUE_PI:
      Fail(
          "requeueing to a priority-inheritance futex is not modelled; use "
          "pthread condition variables, which wake by priority here");
    default:
      return -ENOSYS;
  }
}

}  // namespace rtshim
