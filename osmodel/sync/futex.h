// Linux's futexes, on the model's wait queues.

#ifndef RTSHIM_OSMODEL_SYNC_FUTEX_H_
#define RTSHIM_OSMODEL_SYNC_FUTEX_H_

#include <cstdint>
#include <optional>
#include <span>

#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/process/kernel.h"
#include "osmodel/process/thread.h"
#include "osmodel/sched/task.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

using FutexWord = Waitable<uint32_t>;

// The parts of a word that names its owner.
inline constexpr uint32_t kFutexHasWaiters = 0x8000'0000;
inline constexpr uint32_t kFutexOwnerDied = 0x4000'0000;
inline constexpr uint32_t kFutexOwnerMask = 0x3fff'ffff;

Error WaitWhile(Caller& self, FutexWord word, uint32_t expected,
                Timeout timeout, uint32_t channels);
// These return how many waiters they have woken or moved.
int WakeFutex(Caller& self, WaitKey word, int count, uint32_t channels);
// FUTEX_WAKE_OP. `code` says how to change `second`, and for which old value to
// wake its waiters too.
int OperateAndWake(Caller& self, WaitKey first, int first_count,
                   FutexWord second, int second_count, uint32_t code);
int RequeueFutex(Caller& self, WaitKey from, int to_wake, int to_move,
                 WaitKey to);

// With priority inheritance. Without a `timeout`, it does not wait.
Error LockInheritingFutex(Caller& self, FutexWord word,
                          std::optional<Timeout> timeout);
Error UnlockInheritingFutex(Caller& self, FutexWord word);

struct RobustFutex {
  FutexWord word;
  bool inherits;
};

// Marks those of the futexes that `dying` holds, and wakes a waiter of each.
void AbandonFutexes(Kernel& kernel, const Thread& dying,
                    std::span<const RobustFutex> futexes);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_FUTEX_H_
