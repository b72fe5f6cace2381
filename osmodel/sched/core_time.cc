// The scheduler's accounts: how a core's time pays off what its task owes.

#include <algorithm>
#include <optional>
#include <string_view>

#include "osmodel/sched/scheduler.h"

namespace rtshim {

void Scheduler::Settle(CoreId core) {
  Processor& processor = processors_[core];
  if (processor.task == nullptr) return;
  const Duration done = processor.core.WorkUntil(events_.now());
  if (done.is_zero()) return;
  Task& task = *processor.task;
  task.owed -= done;
  task.statistics.cpu_time += done;
  task.policy->Ran(done);
  if (task.rank.band == Rank::Band::kRescued) task.rescue_left -= done;
  if (!granularity_.is_zero()) processor.step_used += done;
}

Duration Scheduler::TurnLeft(const Processor& processor) const {
  const Task& task = *processor.task;
  if (task.rank.band == Rank::Band::kRescued) return task.rescue_left;
  return std::max(task.policy->TurnLeft(processor.core.free_at()), Duration());
}

Time Scheduler::TurnEnd(CoreId core) const {
  return processors_[core].core.free_at() + TurnLeft(processors_[core]);
}

Time Scheduler::DueAtLatest(CoreId core) const {
  const Processor& processor = processors_[core];
  if (processor.task->interrupted && processor.task->owes_user_code) {
    return processor.due;
  }
  if (granularity_.is_zero()) return TurnEnd(core);
  return processor.core.free_at() + (granularity_ - processor.step_used);
}

void Scheduler::Replan(CoreId core) {
  Processor& processor = processors_[core];
  if (processor.task == nullptr) return;
  const Task& task = *processor.task;
  const Duration work =
      task.interrupted && task.owes_user_code ? Duration() : task.owed;
  Duration limit = Duration::Infinite();
  if (!work.is_zero()) {
    limit = granularity_.is_zero() ? TurnLeft(processor)
                                   : granularity_ - processor.step_used;
  }
  processor.task_is_due = work <= limit;
  processor.due = processor.core.free_at() + std::min(work, limit);
  due_.Update(processor);
}

Time Scheduler::Stall(CoreId core, Duration length) {
  Processor& processor = processors_[core];
  if (length.is_zero()) return events_.now();
  Settle(core);
  processor.core.Stall(events_.now(), length);
  if (processor.task != nullptr) processor.task->policy->Stalled(length);
  Replan(core);
  return processor.core.free_at();
}

Time Scheduler::Interrupt(CoreId core, Duration length, std::string_view name) {
  const Time end = Stall(core, length);
  for (Observer* observer : observers_) {
    observer->Interrupted(core, name, end - length, length);
  }
  return end;
}

void Scheduler::TimerInterrupt(CoreId core) {
  Processor& processor = processors_[core];
  if (processor.timer_interrupt_at == events_.now()) return;
  processor.timer_interrupt_at = events_.now();
  Interrupt(core, os_.costs.timer_interrupt, "timer");
}

void Scheduler::TimerSignal(CoreId core) {
  std::optional<Time>& until = processors_[core].timer_signals_until;
  const bool joins = until && events_.now() <= *until;
  until = Stall(core, joins ? os_.costs.further_timer : os_.costs.timer_signal);
}

void Scheduler::EndStep(CoreId core) {
  processors_[core].step_used = Duration();
  needs_dispatch_ = true;
  Replan(core);
}

}  // namespace rtshim
