#include "osmodel/testing/simulation.h"

#include <algorithm>
#include <cstdint>

#include "osmodel/testing/periodic.h"

namespace rtshim {

Target TargetFor(const TaskSet& set) {
  Target target;
  target.cpu.cores = set.cores;
  target.os.round_robin_slice = kTick * set.slice;
  if (set.by_deadline) target.os.scheduler = SchedulerKind::kGlobalEdf;
  return target;
}

Simulation::Simulation(const TaskSet& set, const Target& target)
    : set_(set), kernel_(target), random_(set.tasks.size()) {
  kernel_.AddObserver(*this);
  for (const PeriodicTask& given : set.tasks) {
    Task& task = tasks_.emplace_back();
    task.parameters.policy =
        given.round_robin ? Policy::kRoundRobin : Policy::kFifo;
    task.parameters.priority = given.priority;
    task.parameters.period = kTick * given.period;
    task.affinity =
        given.core < 0 ? CoreSet::FirstN(set.cores) : CoreSet::Only(given.core);
    progress_.push_back({Time() + kTick * given.offset});
  }
}

const Schedule& Simulation::Run(int ticks) {
  schedule_.resize(ticks);
  kernel_.set_limit(Time() + kTick * ticks);
  for (Task& task : tasks_) {
    if (task.state == TaskState::kNew) kernel_.Start(task);
  }
  while (kernel_.now() < kernel_.limit()) {
    if (Task* task = kernel_.Advance()) {
      Continue(*task);
    } else if (kernel_.now() < kernel_.limit()) {
      kernel_.Idle();
    }
  }
  kernel_.SettleAll();
  for (const Task& task : tasks_) {
    if (task.state == TaskState::kRunning) Record(task);
  }
  return schedule_;
}

void Simulation::Continue(Task& task) {
  const PeriodicTask& given = set_.tasks[task.id];
  Progress& progress = progress_[task.id];
  if (progress.left.is_zero()) {
    progress.left = kTick * given.cost;
    AwaitRelease(kernel_, task, progress.release,
                 progress.release > Time() + kTick * given.offset);
    progress.release += kTick * given.period;
    return;
  }
  const Duration piece =
      whole_jobs_ ? progress.left
                  : std::min(progress.left,
                             Duration::Micros(1) *
                                 (1 + static_cast<int64_t>(random_() % 9000)));
  progress.left -= piece;
  kernel_.Charge(task, piece);
}

void Simulation::StateChanged(const Task& task, TaskState before) {
  if (before == TaskState::kRunning) Record(task);
  progress_[task.id].running_since = kernel_.now();
}

void Simulation::Record(const Task& task) {
  const Duration begin = progress_[task.id].running_since.since_start();
  const Duration end = kernel_.now().since_start();
  // Only whole ticks count, so a switch within one shows as a gap.
  for (int64_t tick = (begin + kTick - Duration::Picos(1)) / kTick;
       tick < end / kTick; ++tick) {
    schedule_[tick].set(task.id);
  }
}

}  // namespace rtshim
