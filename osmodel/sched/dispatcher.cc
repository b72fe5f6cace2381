#include "osmodel/sched/dispatcher.h"

#include <utility>

namespace rtshim {

Dispatcher::Dispatcher(const Target& target)
    : scheduler_(target, events_),
      stepped_(!target.sim.granularity.is_zero()) {}

void Dispatcher::AddObserver(Observer& observer) {
  scheduler_.observers().push_back(&observer);
}

void Dispatcher::Start(Task& task) {
  task.id = static_cast<int>(tasks_.size());
  tasks_.push_back(&task);
  ++live_tasks_;
  task.alarm.Attach(*this, task);
  task.woken_at = now();
  task.policy = MakePolicy(task, scheduler_);
  Resume(task, task.policy->Wake(now()));
}

void Dispatcher::StartInKernel(Task& task, KernelWork& work) {
  task.work = &work;
  Start(task);
  --live_tasks_;
  Block(task, {.kind = WaitKind::kInputOutput});
}

void Dispatcher::Exit(Task& task) {
  events_.Cancel(task.alarm);
  if (task.state == TaskState::kBlocked) LeaveQueue(task);

  scheduler_.SetState(task, TaskState::kExited);
  --live_tasks_;
}

// After the policy has spoken: the task may run from `from` on, behind equals.
void Dispatcher::Resume(Task& task, Time from) {
  if (from > now()) {
    scheduler_.SetState(task, TaskState::kThrottled);
    events_.Schedule(task.alarm, from);
    Rerank(task);
  } else if (task.state == TaskState::kRunning ||
             task.state == TaskState::kReady) {
    Rerank(task);
    scheduler_.Requeue(task);
  } else {
    Rerank(task);
    scheduler_.SetState(task, TaskState::kReady);
  }
}

void Dispatcher::SetParameters(Task& task,
                               const SchedulingParameters& parameters) {
  if (task.state == TaskState::kRunning) scheduler_.Settle(task.core);
  const Rank before = task.rank;
  task.parameters = parameters;
  task.policy = MakePolicy(task, scheduler_);
  task.rescue_left = Duration();
  if (task.state == TaskState::kBlocked) {
    Rerank(task);
    return;
  }
  events_.Cancel(task.alarm);
  const Time from = task.policy->Wake(now());
  // As on Linux, only a task that is raised goes behind its new equals.
  if (from > now() || task.state == TaskState::kThrottled ||
      task.policy->rank() < before) {
    Resume(task, from);
  } else {
    Rerank(task);
    if (task.state == TaskState::kRunning) scheduler_.Replan(task.core);
  }
}

Time Dispatcher::Yield(Task& task) {
  task.rescue_left = Duration();
  const Time from = task.policy->Yield(now());
  Resume(task, from);
  return from;
}

void Dispatcher::Block(Task& task, const Wait& wait) {
  if (task.parameters.policy == Policy::kDeadline) {
    scheduler_.Stall(task.core, costs().deadline_block);
  }
  task.wait = wait;
  ++task.statistics.waits;
  scheduler_.SetState(task, TaskState::kBlocked);
  task.rescue_left = Duration();
  events_.Schedule(task.alarm, wait.timeout.time);
  if (wait.queue != nullptr) JoinQueue(task, *wait.queue);
}

void Dispatcher::Wake(Task& task, WakeReason reason, CoreId from) {
  for (Observer* observer : scheduler_.observers()) {
    observer->Waking(task, from);
  }
  events_.Cancel(task.alarm);
  LeaveQueue(task);
  task.wake_reason = reason;
  task.runnable_at = scheduler_.Stall(from, costs().wake_up);
  task.woken_at = now();
  const Time release = std::exchange(task.release_on_wake, Time::Never());
  if (!release.is_never() && reason == WakeReason::kTimedOut)
    task.policy->BeginJob(std::min(release, now()), now());
  Resume(task, task.policy->Wake(now()));
}

int Dispatcher::WakeSome(WaitQueue& queue, int count, CoreId from,
                         uint32_t channels) {
  std::vector<Task*> passed_over;
  int woken = 0;
  while (woken < count && !queue.waiters.empty()) {
    Task& task = *queue.waiters.top();
    if ((task.wait.channels & channels) != 0) {
      Wake(task, WakeReason::kWoken, from);
      ++woken;
    } else {
      queue.waiters.Remove(task);
      passed_over.push_back(&task);
    }
  }
  for (Task* task : passed_over) queue.waiters.Update(*task);
  return woken;
}

int Dispatcher::WakeWaiters(WaitKey object, int count, CoreId from,
                            uint32_t channels) {
  WaitQueue* queue = wait_table_.Find(object);
  if (queue == nullptr) return 0;
  scheduler_.Stall(from, costs().futex_wake);
  SetOwner(*queue, nullptr);
  return WakeSome(*queue, count, from, channels);
}

void Dispatcher::MoveWaiter(Task& task, WaitQueue& to) {
  LeaveQueue(task);
  task.arrival = scheduler_.NextArrival();
  JoinQueue(task, to);
}

void Dispatcher::Interrupt(Task& task, CoreId from) {
  task.interrupted = true;
  if (task.state == TaskState::kBlocked) {
    Wake(task, WakeReason::kInterrupted, from);
  } else if (task.state == TaskState::kRunning) {
    scheduler_.Settle(task.core);
    scheduler_.Replan(task.core);
  }
}

void Dispatcher::AlarmFired(Task& task) {
  const CoreId core = std::max(task.core, 0);
  scheduler_.TimerInterrupt(core);
  if (task.state == TaskState::kBlocked) {
    Wake(task, WakeReason::kTimedOut, core);
  } else {
    task.runnable_at = scheduler_.Stall(core, costs().wake_up);
    scheduler_.SetState(task, TaskState::kReady);
  }
}

void Dispatcher::CalendarJumped(Duration jump) {
  for (Task* task : tasks_) {
    if (task->state == TaskState::kBlocked && task->wait.timeout.on_calendar) {
      task->wait.timeout.time += Duration() - jump;
      events_.Schedule(task->alarm, task->wait.timeout.time);
    }
  }
}

void Dispatcher::BeginJob(Task& task, Time release) {
  const Rank before = task.policy->rank();
  const Time from = task.policy->BeginJob(release, now());
  if (from > now() || task.policy->rank() != before) Resume(task, from);
}

void Dispatcher::RecordJob(Task& task, const Job& job) {
  task.jobs.Add(job);
  for (Observer* observer : scheduler_.observers())
    observer->JobFinished(task, job);
}

}  // namespace rtshim
