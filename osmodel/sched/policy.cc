#include "osmodel/sched/policy.h"

#include <memory>
#include <utility>

#include "osmodel/sched/scheduler.h"
#include "osmodel/sched/task.h"

namespace rtshim {

std::unique_ptr<SchedulingPolicy> MakePolicy(const Task& task,
                                             Scheduler& scheduler) {
  const OsSettings& os = scheduler.settings();
  const SchedulingParameters& asked = task.parameters;
  if (os.scheduler == SchedulerKind::kPfair && !asked.budget.is_zero() &&
      !asked.period.is_zero()) {
    return MakePfair(task, os);
  }
  std::unique_ptr<SchedulingPolicy> linux_policy;
  switch (asked.policy) {
    case Policy::kOther:
      linux_policy = MakeFairShare(task, scheduler);
      break;
    case Policy::kFifo:
    case Policy::kRoundRobin:
      linux_policy = MakeFixedPriority(task, os);
      break;
    case Policy::kDeadline:
      linux_policy = MakeDeadlineServer(task, os);
      break;
  }
  return os.scheduler == SchedulerKind::kGlobalEdf
             ? MakeGlobalEdf(task, std::move(linux_policy))
             : std::move(linux_policy);
}

}  // namespace rtshim
