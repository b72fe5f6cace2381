// Condition variables. A notification wakes the most urgent waiter.

#ifndef RTSHIM_OSMODEL_SYNC_CONDITION_H_
#define RTSHIM_OSMODEL_SYNC_CONDITION_H_

#include <absl/functional/function_ref.h>

#include <cstdint>

#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/sync/wait_limit.h"

namespace rtshim {

// It holds only a count of notifications, by which a waiter that was out of the
// queue for a while, or is in another process, learns that it missed one.
using Condition = Waitable<uint32_t>;

// `unlock` and `lock` are for `mutex`, which need not be the model's.
Error AwaitCondition(Caller& self, Condition condition, WaitKey mutex,
                     absl::FunctionRef<Error()> unlock,
                     absl::FunctionRef<Error()> lock, const WaitLimit& limit);

void NotifyCondition(Caller& self, Condition condition, int waiters);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_CONDITION_H_
