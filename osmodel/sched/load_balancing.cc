// Which of the partitioned queues a task lives in.
//
// A new task goes to the allowed core with the fewest tasks. Without load
// balancing it stays there. With it, a task that wakes to a busy core prefers
// an idle one, an idle core pulls the most urgent waiting task that may run on
// it, and a task whose turn ends leaves a queue that is longer than another by
// two or more.

#include <cstddef>

#include "osmodel/sched/scheduler.h"

namespace rtshim {

// For a task that is in no ready queue.
void Scheduler::SetHome(Task& task, CoreId home) {
  if (task.home != kNoCore) --processors_[task.home].homed_tasks;
  if (home != kNoCore) ++processors_[home].homed_tasks;
  task.home = home;
  task.ready_queue = home == kNoCore ? nullptr : queues_[home].get();
}

void Scheduler::ChooseHome(Task& task) {
  const auto idle = [&](CoreId core) {
    return processors_[core].task == nullptr && queues_[core]->tasks.empty();
  };
  CoreId best = task.home;
  if (best == kNoCore) {
    task.affinity.ForEach([&](CoreId core) {
      if (best == kNoCore ||
          processors_[core].homed_tasks < processors_[best].homed_tasks) {
        best = core;
      }
    });
  }
  if (os_.load_balancing && task.state != TaskState::kRunning) {
    task.affinity.ForEach([&](CoreId core) {
      if (!idle(best) && idle(core)) best = core;
    });
  }
  SetHome(task, best);
}

bool Scheduler::PullToIdleCore() {
  for (const Processor& processor : processors_) {
    if (processor.task != nullptr) continue;
    Task* best = nullptr;
    for (const auto& queue : queues_) {
      for (Task* task : queue->tasks.items()) {
        if (task->affinity.Has(processor.id) &&
            (best == nullptr || ReadyQueue::Order::Before(*task, *best))) {
          best = task;
        }
      }
    }
    if (best != nullptr) {
      Withdraw(*best);
      SetHome(*best, processor.id);
      Enqueue(*best);
      return true;
    }
  }
  return false;
}

void Scheduler::EvenOut(Task& task) {
  const auto load = [&](CoreId core) -> size_t {
    return queues_[core]->tasks.size() +
           (processors_[core].task != nullptr ? 1 : 0);
  };
  CoreId lightest = task.home;
  task.affinity.ForEach([&](CoreId core) {
    if (load(core) < load(lightest)) lightest = core;
  });
  if (task.rank.band != Rank::Band::kFair ||
      load(task.home) < load(lightest) + 2) {
    return;
  }
  Withdraw(task);
  SetHome(task, lightest);
  Record(task, TaskState::kReady);
  Enqueue(task);
}

}  // namespace rtshim
