// The whole OS model: the dispatcher, and the processes that run on it.

#ifndef RTSHIM_OSMODEL_PROCESS_KERNEL_H_
#define RTSHIM_OSMODEL_PROCESS_KERNEL_H_

#include <algorithm>
#include <deque>
#include <memory>

#include "osmodel/jobs/chains.h"
#include "osmodel/jobs/queues.h"
#include "osmodel/jobs/untimed.h"
#include "osmodel/process/thread_rules.h"

namespace rtshim {

class Kernel : public Dispatcher {
 public:
  explicit Kernel(const Target& target)
      : Dispatcher(target),
        calendar_(*this, target.sim.start_date),
        rules_(target.threads),
        chains_(target.chains, *this, untimed_) {
    const auto declares = [](const ThreadRule& rule) {
      return rule.deadline || rule.period;
    };
    if (!target.chains.empty() || std::ranges::any_of(target.threads, declares))
      queues_.Activate();
  }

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
    FollowJobs(process, thread);
  }

  // Jobs.

  Untimed& untimed() { return untimed_; }
  Chains& chains() { return chains_; }
  Queues& queues() { return queues_; }
  Pacing& PacingOf(Thread& thread) {
    if (thread.pacing == nullptr) [[unlikely]]
      thread.pacing =
          std::make_unique<Pacing>(*this, thread, untimed_, chains_);
    return *thread.pacing;
  }
  // Puts a started thread into its chains, and follows its events if they
  // release jobs. This is due again when its request or its name changes.
  void FollowJobs(const Process& process, Thread& thread);
  // The run is over. `exiting` is the thread that ends it, if one does.
  void EndJobs(const Thread* exiting);
  bool follows_locks() const {
    return lock_observer_ != nullptr || queues_.active() || untimed_.any();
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
  Untimed untimed_{*this};
  Chains chains_;
  Queues queues_;
  std::deque<Process> processes_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_KERNEL_H_
