// The SMP scheduler: which task runs on which core, and until when.
//
// After Dispatch(), no ready task outranks a task running on one of its cores,
// and none waits while one of its cores is idle. A task takes an idle core if
// it can, its last one for choice, and otherwise the core of the least urgent
// task. Equal ranks are served in order of arrival: a preempted task keeps its
// place, and one whose turn has ended goes to the back.
//
// With global queues a task's cores are its affinity; tasks of one affinity
// share a queue, so a choice looks only at the head of each. With partitioned
// queues a task has one home core at a time (see load_balancing.cc).
//
// A running task spends the delay that it owes. Its core is "due" when that is
// spent or the turn ends, whichever comes first; anything that happens earlier
// settles the account at its exact instant and moves the due time.

#ifndef RTSHIM_OSMODEL_SCHED_SCHEDULER_H_
#define RTSHIM_OSMODEL_SCHED_SCHEDULER_H_

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "osmodel/sched/jitter.h"
#include "osmodel/sched/observer.h"

namespace rtshim {

struct ReadyQueue {
  struct Order {
    static bool Before(const Task& a, const Task& b) {
      const auto order = a.rank <=> b.rank;
      return order != 0 ? order < 0 : a.arrival < b.arrival;
    }
    static int& Index(Task& task) { return task.heap_index; }
  };

  CoreSet cores;
  IndexedHeap<Task, Order> tasks;
};

// The scheduler's record of one core.
struct Processor {
  CoreId id = 0;
  Core core;
  Task* task = nullptr;

  Time due;
  bool task_is_due = false;  // Otherwise its turn or its step ends at `due`.
  int heap_index = kNotInHeap;

  bool yielding = false;  // Until the next dispatch, equals may take over.
  Time vacated_at = Time::Never();
  Time timer_interrupt_at = Time::Never();
  std::optional<Time> timer_signals_until;
  Duration step_used;  // Under a fixed granularity.
  int64_t last_fair_key = 0;
  int homed_tasks = 0;
  int64_t switches = 0;
};

class Scheduler {
 public:
  Scheduler(const Target& target, const EventQueue& events);

  const OsSettings& settings() const { return os_; }
  int cores() const { return static_cast<int>(processors_.size()); }
  const Processor& processor(CoreId core) const { return processors_[core]; }
  int busy_cores() const { return static_cast<int>(due_.size()); }
  bool needs_dispatch() const { return needs_dispatch_; }
  bool has_ready_tasks() const { return ready_tasks_ > 0; }
  const CoreSet& CoresFor(const Task& task) const;

  std::vector<Observer*>& observers() { return observers_; }

  // The busy core that is due first, if any.
  Processor* FirstDue() const { return due_.top(); }
  const Processor* FirstDueExcept(CoreId core) const {
    return due_.TopExcept(&processors_[core]);
  }

  // Moves `task` to a state other than kRunning. kReady puts it behind its
  // equals.
  void SetState(Task& task, TaskState state);
  // Puts a running or ready task behind its equals.
  void Requeue(Task& task);
  // For a task that is not in a wait queue.
  void SetRank(Task& task, Rank rank);
  void SetAffinity(Task& task, const CoreSet& affinity);
  void Dispatch();
  // Whether a ready task is about to take `core`.
  bool IsWanted(CoreId core);

  // Brings the account of the task running on `core` up to now.
  void Settle(CoreId core);
  // Recomputes when `core` is due, after its settled task has changed.
  void Replan(CoreId core);
  // Takes `length` away from whatever runs on `core`; returns the end of it.
  Time Stall(CoreId core, Duration length);
  // Stall() for an interrupt handler, which the observers hear of.
  Time Interrupt(CoreId core, Duration length, std::string_view name);
  // Stalls `core` for a timer interrupt, once for all timers of an instant.
  void TimerInterrupt(CoreId core);
  // Stalls `core` for a timer that sends a signal. Linux sends the signals of
  // all timers that are due in one run of a kernel thread, and most of the
  // first one's cost is that of starting the thread.
  void TimerSignal(CoreId core);
  // When the turn of the task on `core` ends, if it runs on.
  Time TurnEnd(CoreId core) const;
  // When `core` is due at the latest, however much more its task comes to owe.
  Time DueAtLatest(CoreId core) const;
  // Under a fixed granularity: a point at which the task may be preempted.
  void EndStep(CoreId core);

  uint64_t NextArrival() { return ++arrivals_; }
  // The ready default-policy task that has waited longest, if any.
  Task* LongestWaitingFairTask() const;

 private:
  struct DueOrder {
    static bool Before(const Processor& a, const Processor& b) {
      if (a.due != b.due) return a.due < b.due;
      return a.task_is_due != b.task_is_due ? a.task_is_due : a.id < b.id;
    }
    static int& Index(Processor& processor) { return processor.heap_index; }
  };

  bool partitioned() const { return os_.queues == QueueLayout::kPartitioned; }
  Duration TurnLeft(const Processor& processor) const;
  void Record(Task& task, TaskState state);
  void Enqueue(Task& task);
  void Withdraw(Task& task);
  Processor* CoreToTake(const Task& task);
  void Run(Task& task, Processor& processor);

  // In load_balancing.cc.
  void SetHome(Task& task, CoreId home);
  void ChooseHome(Task& task);
  bool PullToIdleCore();
  void EvenOut(Task& task);

  const OsSettings os_;
  const Duration granularity_;
  const EventQueue& events_;
  Jitter jitter_;
  std::vector<Processor> processors_;
  IndexedHeap<Processor, DueOrder> due_;
  // With partitioned queues, one for each core.
  std::vector<std::unique_ptr<ReadyQueue>> queues_;
  std::vector<CoreId> yielding_;
  std::vector<Observer*> observers_;
  int ready_tasks_ = 0;
  uint64_t arrivals_ = 0;
  bool needs_dispatch_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_SCHEDULER_H_
