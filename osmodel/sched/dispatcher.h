// The kernel's lower half: tasks, waits and the management of time.
//
// Code runs ahead and pays afterwards. A task reports the delay of what it has
// run with Charge(). Advance() then moves virtual time from event to event,
// splitting every task's delay at each release, interrupt and end of a turn,
// until some running task has paid in full, and returns that task. Its owner
// now performs the operation that the task stopped at, at exactly that instant,
// lets it run ahead again, and so on. This is automatic timing granularity
// adjustment (ATGA) with accumulation and event-driven fallback: there is no
// step size, and a preemption is never late.
//
// Within one instant, tasks that have paid go first, in order of their cores;
// so a job that ends just as another is released has ended. Then come the ends
// of turns and the timers, and only then does the scheduler choose.
//
// Nothing here blocks or knows of the host: Block() only changes a state.

#ifndef RTSHIM_OSMODEL_SCHED_DISPATCHER_H_
#define RTSHIM_OSMODEL_SCHED_DISPATCHER_H_

#include <absl/functional/function_ref.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "hal/engine/time_gate.h"
#include "osmodel/sched/scheduler.h"
#include "osmodel/sched/wait_queue.h"

namespace rtshim {

// Caches, whose misses lengthen what the running tasks owe.
class MemoryModel {
 public:
  // Charges the stalls that begin before `limit` and before any core is due.
  // Returns whether there were any.
  virtual bool ChargeStalls(Time limit) = 0;

 protected:
  ~MemoryModel() = default;
};

class Dispatcher : private TaskAlarm::Listener {
 public:
  explicit Dispatcher(const Target& target);
  virtual ~Dispatcher() = default;

  Time now() const { return events_.now(); }
  EventQueue& events() { return events_; }
  Scheduler& scheduler() { return scheduler_; }
  const Scheduler& scheduler() const { return scheduler_; }
  WaitTable& wait_table() { return wait_table_; }
  const OsCosts& costs() const { return scheduler_.settings().costs; }
  // Every task that was started, by id. Their processes own them.
  const std::vector<Task*>& tasks() const { return tasks_; }
  int live_tasks() const { return live_tasks_; }
  void AddObserver(Observer& observer);

  // Time.

  // Advance() does not go beyond `limit`.
  void set_limit(Time limit) { limit_ = limit; }
  Time limit() const { return limit_; }
  // Nor beyond what `gate` allows, if there is one.
  void set_gate(TimeGate* gate) { gate_ = gate; }
  Time OpenUntil() const {
    return gate_ != nullptr ? gate_->open_until() : Time::Never();
  }
  // Opens the gate if `next` is beyond it. That may bring an earlier event.
  bool WaitAtGate(Time next) {
    if (std::min(next, limit_) <= OpenUntil()) return false;
    gate_->Open(std::min(next, limit_));
    return true;
  }
  void set_memory(MemoryModel& memory) { memory_ = &memory; }

  // `task` must be running.
  void Charge(Task& task, Duration delay);
  // The next task that has paid, or whose user code a signal interrupts. Null
  // when the limit is reached or every core is idle.
  Task* Advance();
  // With every core idle: fires the next event, or moves to the limit.
  void Idle();
  // Runs the scheduler if anything has changed.
  void Dispatch();

  // The instant up to which `task`, which is running, is alone: no event fires,
  // no turn ends, and no other task acts but those that `harmless` accepts.
  Time AloneUntil(const Task& task) const;
  Time AloneUntil(const Task& task,
                  absl::FunctionRef<bool(const Task&)> harmless) const;
  // The instant at which a running `task` will have paid, if left alone.
  Time PaidAt(const Task& task) const {
    return scheduler_.processor(task.core).core.free_at() + task.owed;
  }

  // Brings every account up to now.
  void SettleAll();
  Duration CpuTime(const Task& task);
  Duration TotalCpuTime();

  // Tasks.

  void Start(Task& task);
  // A thread of the kernel starts out blocked, takes no signal, does not count
  // as alive, and is never returned by Advance().
  void StartInKernel(Task& task, KernelWork& work);
  void Exit(Task& task);
  void SetParameters(Task& task, const SchedulingParameters& parameters);
  // Returns the instant from which the task may run again.
  Time Yield(Task& task);

  // Waits. `from` is the core that does the waking and pays for it.

  void Block(Task& task, const Wait& wait);
  void Wake(Task& task, WakeReason reason, CoreId from);
  // Wakes up to `count` waiters, the most urgent first; returns how many.
  int WakeSome(WaitQueue& queue, int count, CoreId from,
               uint32_t channels = ~0U);
  // The same as a call into the kernel, whose cost it has if anyone waits.
  int WakeWaiters(WaitKey object, int count, CoreId from,
                  uint32_t channels = ~0U);
  void MoveWaiter(Task& task, WaitQueue& to);
  // Makes `task` look at its signals: ends its wait, or cuts into its delay.
  void Interrupt(Task& task, CoreId from);
  // The calendar clock was set forward by `jump`.
  void CalendarJumped(Duration jump);

  // Jobs.

  // Tells the policy of the running task that a job released at `release`
  // begins.
  void BeginJob(Task& task, Time release);
  void RecordJob(Task& task, const Job& job);

  // Locks (locks.cc).

  // Says whom the waiters of `queue` wait for. If the queue lends priority, the
  // owner runs at the rank of its first waiter, and so on along a chain.
  void SetOwner(WaitQueue& queue, Task* owner);
  // Wakes the most urgent waiter of `lock`, whom the others then wait for.
  // Returns it, or null if nobody waits.
  Task* HandOver(WaitKey lock, CoreId from);
  // `task` takes or releases a lock with a priority ceiling.
  void AddCeiling(Task& task, int priority);
  void RemoveCeiling(Task& task, int priority);
  // The tasks, from `task` on, that each wait without a time-out for the next,
  // and the last for `task`. Empty if there is no such cycle.
  std::vector<const Task*> WaitCycle(const Task& task) const;

 private:
  Time NextHousekeeping() const;
  void Housekeep();
  void EndTurn(Task& task);
  void Resume(Task& task, Time from);
  void AlarmFired(Task& task) final;

  void JoinQueue(Task& task, WaitQueue& queue);
  void LeaveQueue(Task& task);
  void Rerank(Task& task);
  void FindInversions();

  EventQueue events_;
  Scheduler scheduler_;
  WaitTable wait_table_;
  MemoryModel* memory_ = nullptr;
  const bool stepped_;
  std::vector<Task*> tasks_;
  int live_tasks_ = 0;
  Time limit_ = Time::Never();
  TimeGate* gate_ = nullptr;
  // These two happen only while a core is busy.
  Time tick_at_ = Time::Never();
  Time rescue_at_ = Time::Never();
  // Locks without inheritance that a real-time task waits for.
  std::vector<WaitQueue*> inversion_candidates_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_DISPATCHER_H_
