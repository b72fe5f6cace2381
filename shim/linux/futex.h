// Futexes, on the model's wait queues.

#ifndef RTSHIM_SHIM_LINUX_FUTEX_H_
#define RTSHIM_SHIM_LINUX_FUTEX_H_

#include <cstdint>

#include "osmodel/sched/task.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// Futexes with priority inheritance, whose word holds the owner's tid.
int64_t LockInheritingFutex(Thread& self, uint32_t* word, Timeout timeout,
                            bool wait);
int64_t UnlockInheritingFutex(Thread& self, uint32_t* word);

// Marks the robust mutexes that `dying` holds, and wakes a waiter of each.
void AbandonRobustFutexes(Thread& dying);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_FUTEX_H_
