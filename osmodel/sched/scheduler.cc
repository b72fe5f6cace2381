#include "osmodel/sched/scheduler.h"

#include <algorithm>
#include <memory>
#include <utility>

namespace rtshim {

Scheduler::Scheduler(const Target& target, const EventQueue& events)
    : os_(target.os),
      granularity_(target.sim.granularity),
      events_(events),
      jitter_(target.sim),
      processors_(target.cpu.cores) {
  for (CoreId core = 0; core < cores(); ++core) {
    processors_[core].id = core;
    if (partitioned()) {
      queues_.push_back(std::make_unique<ReadyQueue>());
      queues_.back()->cores = CoreSet::Only(core);
    }
  }
}

const CoreSet& Scheduler::CoresFor(const Task& task) const {
  return task.home == kNoCore ? task.affinity : queues_[task.home]->cores;
}

void Scheduler::Record(Task& task, TaskState state) {
  const Duration elapsed = events_.now() - task.state_since;
  if (task.state == TaskState::kBlocked) {
    task.statistics.blocked_time += elapsed;
    if (task.wait.kind != WaitKind::kSleep && !IsLock(task.wait.kind))
      task.statistics.waited_for_others += elapsed;
  } else if (task.state == TaskState::kReady ||
             task.state == TaskState::kThrottled) {
    task.statistics.ready_time += elapsed;
  }
  task.state_since = events_.now();
  const TaskState before = std::exchange(task.state, state);
  for (Observer* observer : observers_) observer->StateChanged(task, before);
}

void Scheduler::Enqueue(Task& task) {
  if (task.ready_queue == nullptr) {
    auto found = std::ranges::find_if(queues_, [&](const auto& queue) {
      return queue->cores == CoresFor(task);
    });
    if (found == queues_.end()) {
      found = queues_.insert(found, std::make_unique<ReadyQueue>());
      (*found)->cores = task.affinity;
    }
    task.ready_queue = found->get();
  }
  task.ready_queue->tasks.Update(task);
  ++ready_tasks_;
  needs_dispatch_ = true;
}

// Takes `task` off its core or out of its ready queue.
void Scheduler::Withdraw(Task& task) {
  if (task.state == TaskState::kReady) {
    task.ready_queue->tasks.Remove(task);
    --ready_tasks_;
  } else if (task.state == TaskState::kRunning) {
    Settle(task.core);
    Processor& processor = processors_[task.core];
    if (task.rank.band == Rank::Band::kFair) {
      processor.last_fair_key = task.rank.key;
    }
    processor.task = nullptr;
    processor.yielding = false;
    processor.vacated_at = events_.now();
    due_.Remove(processor);
    needs_dispatch_ = true;
  }
}

void Scheduler::SetState(Task& task, TaskState state) {
  Withdraw(task);
  if (partitioned() && state == TaskState::kReady) ChooseHome(task);
  if (partitioned() && state == TaskState::kExited) SetHome(task, kNoCore);
  Record(task, state);
  task.arrival = NextArrival();
  if (state == TaskState::kReady) Enqueue(task);
}

void Scheduler::Requeue(Task& task) {
  task.arrival = NextArrival();
  needs_dispatch_ = true;
  if (task.state == TaskState::kReady) {
    task.ready_queue->tasks.Update(task);
  } else if (task.state == TaskState::kRunning) {
    processors_[task.core].yielding = true;
    yielding_.push_back(task.core);
    Replan(task.core);
    if (partitioned() && os_.load_balancing) EvenOut(task);
  }
}

void Scheduler::SetRank(Task& task, Rank rank) {
  task.rank = rank;
  if (task.state == TaskState::kReady) task.ready_queue->tasks.Update(task);
  needs_dispatch_ = true;
}

void Scheduler::SetAffinity(Task& task, const CoreSet& affinity) {
  const bool moves =
      task.state == TaskState::kReady ||
      (task.state == TaskState::kRunning && !affinity.Has(task.core));
  if (moves) Withdraw(task);
  task.affinity = affinity;
  task.ready_queue = nullptr;
  if (task.home != kNoCore && !affinity.Has(task.home)) {
    SetHome(task, kNoCore);
    ChooseHome(task);
  }
  if (moves) {
    Record(task, TaskState::kReady);
    Enqueue(task);
  }
}

// The core that `task` is entitled to, if any.
Processor* Scheduler::CoreToTake(const Task& task) {
  const CoreSet& allowed = task.ready_queue->cores;
  if (allowed.Has(task.core) && processors_[task.core].task == nullptr) {
    return &processors_[task.core];
  }
  Processor* idle = nullptr;
  Processor* weakest = nullptr;
  allowed.ForEach([&](CoreId core) {
    Processor& processor = processors_[core];
    if (processor.task == nullptr) {
      if (idle == nullptr) idle = &processor;
      return;
    }
    if (!processor.step_used.is_zero()) return;
    const bool beaten = processor.yielding
                            ? ReadyQueue::Order::Before(task, *processor.task)
                            : task.rank < processor.task->rank;
    if (beaten &&
        (weakest == nullptr ||
         ReadyQueue::Order::Before(*weakest->task, *processor.task))) {
      weakest = &processor;
    }
  });
  return idle != nullptr ? idle : weakest;
}

bool Scheduler::IsWanted(CoreId core) {
  return std::ranges::any_of(queues_, [&](const auto& queue) {
    const Task* head = queue->tasks.top();
    return head != nullptr && CoreToTake(*head) == &processors_[core];
  });
}

void Scheduler::Run(Task& task, Processor& processor) {
  if (Task* loser = processor.task; loser != nullptr) {
    Withdraw(*loser);
    ++loser->statistics.preemptions;
    loser->policy->Preempted();
    Record(*loser, TaskState::kReady);
    Enqueue(*loser);
  }
  Withdraw(task);
  const Time now = events_.now();
  Duration cost = processor.vacated_at == now ? os_.costs.context_switch
                                              : os_.costs.idle_exit;
  if (!os_.tick_period.is_zero() &&
      processor.vacated_at < now - now.since_start() % os_.tick_period) {
    cost += os_.costs.tick_catch_up;
  }
  if (task.core != kNoCore && task.core != processor.id) {
    ++task.statistics.migrations;
    cost += os_.costs.migration;
  }
  processor.core.IdleUntil(task.runnable_at);
  processor.core.Stall(now, cost + jitter_.Draw());
  task.policy->Stalled(cost);
  processor.task = &task;
  processor.step_used = Duration();
  ++processor.switches;
  task.core = processor.id;
  Replan(processor.id);
  Record(task, TaskState::kRunning);
}

void Scheduler::Dispatch() {
  // To see which tasks are in the middle of a step.
  for (CoreId core = 0; !granularity_.is_zero() && core < cores(); ++core) {
    Settle(core);
  }
  while (ready_tasks_ > 0) {
    Task* best = nullptr;
    Processor* place = nullptr;
    for (const auto& queue : queues_) {
      Task* head = queue->tasks.top();
      if (head == nullptr ||
          (best != nullptr && ReadyQueue::Order::Before(*best, *head))) {
        continue;
      }
      if (Processor* core = CoreToTake(*head); core != nullptr) {
        best = head;
        place = core;
      }
    }
    if (best != nullptr) {
      Run(*best, *place);
    } else if (!partitioned() || !os_.load_balancing || !PullToIdleCore()) {
      break;
    }
  }
  for (const CoreId core : yielding_) processors_[core].yielding = false;
  yielding_.clear();
  needs_dispatch_ = false;
}

Task* Scheduler::LongestWaitingFairTask() const {
  Task* longest = nullptr;
  for (const auto& queue : queues_) {
    for (Task* task : queue->tasks.items()) {
      if (task->rank.band == Rank::Band::kFair &&
          (longest == nullptr ||
           std::pair(task->state_since, task->id) <
               std::pair(longest->state_since, longest->id))) {
        longest = task;
      }
    }
  }
  return longest;
}

}  // namespace rtshim
