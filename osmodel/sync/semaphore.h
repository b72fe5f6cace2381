// Semaphores. As on Linux, a post wakes the most urgent waiter, but whoever
// asks first gets the unit.

#ifndef RTSHIM_OSMODEL_SYNC_SEMAPHORE_H_
#define RTSHIM_OSMODEL_SYNC_SEMAPHORE_H_

#include <cstdint>

#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/sync/wait_limit.h"

namespace rtshim {

using Semaphore = Waitable<int32_t>;

Error TakeUnit(Caller& self, Semaphore semaphore, const WaitLimit& limit);
Error PostUnit(Caller& self, Semaphore semaphore);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_SEMAPHORE_H_
