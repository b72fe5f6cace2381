// The dispatcher's main loop.

#include <absl/functional/function_ref.h>

#include <algorithm>

#include "osmodel/sched/dispatcher.h"

namespace rtshim {

void Dispatcher::Charge(Task& task, Duration delay) {
  task.owed += delay;
  scheduler_.Replan(task.core);
}

Task* Dispatcher::Advance() {
  for (;;) {
    Processor* first = scheduler_.FirstDue();
    const Time due = first != nullptr ? first->due : Time::Never();
    const Time timer = events_.next();
    if (scheduler_.needs_dispatch()) {
      const bool instant_goes_on =
          due == now() ? !first->task_is_due : timer == now();
      if (!instant_goes_on) {
        Dispatch();
        continue;
      }
    } else if (first == nullptr) {
      return nullptr;
    }
    const Time next = std::min({due, timer, NextHousekeeping()});
    if (memory_ != nullptr &&
        memory_->ChargeStalls(
            scheduler_.needs_dispatch()
                ? now()
                : std::min({timer, NextHousekeeping(), limit_, OpenUntil()}))) {
      continue;
    }
    if (WaitAtGate(next)) continue;
    if (next > limit_ || next.is_never()) {
      events_.AdvanceTo(limit_.is_never() ? now() : limit_);
      return nullptr;
    }
    events_.AdvanceTo(next);
    if (next == due) {
      Task& task = *first->task;
      scheduler_.Settle(first->id);
      const bool paid = first->task_is_due;
      if (stepped_) scheduler_.EndStep(first->id);
      if (paid && task.work == nullptr) return &task;
      if (paid) {
        task.work->Done();
      } else if (scheduler_.TurnEnd(first->id) <= now()) {
        EndTurn(task);
      }
    } else if (next == timer) {
      events_.FireNext();
    } else {
      Housekeep();
    }
  }
}

void Dispatcher::Idle() {
  if (WaitAtGate(events_.next())) return;
  if (events_.next() <= limit_ && !events_.next().is_never()) {
    events_.FireNext();
  } else if (!limit_.is_never()) {
    events_.AdvanceTo(limit_);
  }
}

void Dispatcher::Dispatch() {
  if (!scheduler_.needs_dispatch()) return;
  scheduler_.Dispatch();
  const OsSettings& os = scheduler_.settings();
  if (!os.tick_period.is_zero() && (tick_at_.is_never() || tick_at_ < now())) {
    tick_at_ = now() - now().since_start() % os.tick_period + os.tick_period;
  }
  if (!scheduler_.has_ready_tasks()) {
    rescue_at_ = Time::Never();
  } else if (rescue_at_.is_never() && !os.starvation_limit.is_zero()) {
    rescue_at_ = now() + os.starvation_limit;
  }
  if (!inversion_candidates_.empty()) FindInversions();
}

// Never in the past: the tick stops while every core is idle.
Time Dispatcher::NextHousekeeping() const {
  return std::min(tick_at_ < now() ? Time::Never() : tick_at_, rescue_at_);
}

void Dispatcher::Housekeep() {
  const OsSettings& os = scheduler_.settings();
  if (tick_at_ == now()) {
    tick_at_ += os.tick_period;
    for (CoreId core = 0; core < scheduler_.cores(); ++core) {
      Task* task = scheduler_.processor(core).task;
      if (task == nullptr) continue;
      scheduler_.Settle(core);
      scheduler_.Interrupt(core, os.costs.tick, "tick");
      if (task->rescue_left.is_zero() && task->policy->Tick()) EndTurn(*task);
    }
    return;
  }
  // Linux keeps a little of each second for default-policy threads, and
  // programs whose real-time threads spin rely on it to end.
  Task* starved = scheduler_.LongestWaitingFairTask();
  rescue_at_ =
      (starved != nullptr ? starved->state_since : now()) + os.starvation_limit;
  if (starved != nullptr && rescue_at_ <= now()) {
    rescue_at_ = now() + os.starvation_turn + os.starvation_limit;
    starved->rescue_left = os.starvation_turn;
    Rerank(*starved);
  }
}

void Dispatcher::EndTurn(Task& task) {
  task.rescue_left = Duration();
  Resume(task, task.policy->EndTurn(now()));
}

Time Dispatcher::AloneUntil(const Task& task) const {
  const Processor* other = scheduler_.FirstDueExcept(task.core);
  return std::min({other != nullptr ? other->due : Time::Never(),
                   scheduler_.TurnEnd(task.core), events_.next(),
                   NextHousekeeping(), limit_, OpenUntil()});
}

Time Dispatcher::AloneUntil(
    const Task& task, absl::FunctionRef<bool(const Task&)> harmless) const {
  Time until =
      std::min({events_.next(), NextHousekeeping(), limit_, OpenUntil()});
  for (CoreId core = 0; core < scheduler_.cores(); ++core) {
    const Processor& processor = scheduler_.processor(core);
    if (processor.task == nullptr) continue;
    const bool ignored = processor.task == &task || harmless(*processor.task);
    until = std::min(until, ignored ? scheduler_.TurnEnd(core) : processor.due);
  }
  return until;
}

void Dispatcher::SettleAll() {
  for (CoreId core = 0; core < scheduler_.cores(); ++core) {
    scheduler_.Settle(core);
  }
}

Duration Dispatcher::CpuTime(const Task& task) {
  if (task.state == TaskState::kRunning) scheduler_.Settle(task.core);
  return task.statistics.cpu_time;
}

Duration Dispatcher::TotalCpuTime() {
  SettleAll();
  Duration total;
  for (CoreId core = 0; core < scheduler_.cores(); ++core) {
    total += scheduler_.processor(core).core.work_time();
  }
  return total;
}

}  // namespace rtshim
