// What the OS model tells those who listen. Calls come in virtual-time order.

#ifndef RTSHIM_OSMODEL_SCHED_OBSERVER_H_
#define RTSHIM_OSMODEL_SCHED_OBSERVER_H_

#include <string_view>

#include "base/time.h"
#include "hal/core/core.h"
#include "osmodel/jobs/jobs.h"
#include "osmodel/sched/task.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

class Observer {
 public:
  virtual ~Observer() = default;

  // `task.state` has just changed, from `before`.
  virtual void StateChanged(const Task& /*task*/, TaskState /*before*/) {}
  // What core `from` is doing ends the wait of `task`, which is still blocked.
  virtual void Waking(const Task& /*task*/, CoreId /*from*/) {}
  // The handler may start later than now, behind other stalls of the core.
  virtual void Interrupted(CoreId /*core*/, std::string_view /*name*/,
                           Time /*start*/, Duration /*length*/) {}
  // It may have finished some time ago.
  virtual void JobFinished(const Task& /*task*/, const Job& /*job*/) {}
  // `waiter` waits for a lock whose owner is kept from running by `intruder`,
  // which is less urgent than `waiter`. Once for each lock.
  virtual void PriorityInverted(const Task& /*waiter*/,
                                const Task& /*intruder*/) {}
};

// The dispatcher knows only of contended locks, so these are told apart.
class LockObserver {
 public:
  virtual ~LockObserver() = default;

  virtual void LockTaken(const Task& task, WaitKey lock) = 0;
  virtual void LockReleased(const Task& task, WaitKey lock) = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_OBSERVER_H_
