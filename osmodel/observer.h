// What the OS model tells those who listen. Calls come in virtual-time order.

#ifndef RTSHIM_OSMODEL_OBSERVER_H_
#define RTSHIM_OSMODEL_OBSERVER_H_

#include "osmodel/jobs.h"
#include "osmodel/task.h"

namespace rtshim {

class Observer {
 public:
  virtual ~Observer() = default;

  // `task.state` has just changed, from `before`.
  virtual void StateChanged(const Task& /*task*/, TaskState /*before*/) {}
  virtual void JobFinished(const Task& /*task*/, const FinishedJob& /*job*/) {}
  // `waiter` waits for a lock whose owner is kept from running by `intruder`,
  // which is less urgent than `waiter`. Once for each lock.
  virtual void PriorityInverted(const Task& /*waiter*/,
                                const Task& /*intruder*/) {}
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_OBSERVER_H_
