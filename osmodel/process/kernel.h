// The whole OS model: the dispatcher, and the processes that run on it.

#ifndef RTSHIM_OSMODEL_PROCESS_KERNEL_H_
#define RTSHIM_OSMODEL_PROCESS_KERNEL_H_

#include <deque>

#include "osmodel/process/thread_rules.h"

namespace rtshim {

class Kernel : public Dispatcher {
 public:
  explicit Kernel(const Target& target)
      : Dispatcher(target),
        calendar_(*this, target.sim.start_date),
        rules_(target.threads) {}

  std::deque<Process>& processes() { return processes_; }
  Process& AddProcess(ProcessHost& host, int pid) {
    return processes_.emplace_back(*this, host, pid,
                                   static_cast<int>(processes_.size()) + 1);
  }

  Calendar& calendar() { return calendar_; }
  Clock MonotonicClock() { return Clock::Monotonic(*this); }
  Clock CalendarClock() { return Clock::OfDate(*this, calendar_); }

  const ThreadRules& rules() const { return rules_; }
  // Gives the thread what it has requested, as far as the target's rules let
  // it. This is due before it starts, and when its request or its name changes.
  void ApplyRequest(const Process& process, Thread& thread);
  void StartThread(const Process& process, Thread& thread) {
    ApplyRequest(process, thread);
    Start(thread);
  }

  // Charge() for the cost of a call, as opposed to the program's own code.
  void ChargeForCall(Task& task, Duration cost) {
    time_of_calls_ += cost;
    Charge(task, cost);
  }
  Duration time_of_calls() const { return time_of_calls_; }

  // Null unless somebody wants to hear of every lock.
  LockObserver* lock_observer() const { return lock_observer_; }
  void set_lock_observer(LockObserver& observer) { lock_observer_ = &observer; }

 private:
  Duration time_of_calls_;
  LockObserver* lock_observer_ = nullptr;
  Calendar calendar_;
  ThreadRules rules_;
  std::deque<Process> processes_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_KERNEL_H_
