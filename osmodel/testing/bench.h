// A kernel whose tasks only compute, for tests that call its rules directly.

#ifndef RTSHIM_OSMODEL_TESTING_BENCH_H_
#define RTSHIM_OSMODEL_TESTING_BENCH_H_

#include <deque>

#include "base/time.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/signals/signals.h"
#include "target/target.h"

namespace rtshim {

constexpr Duration Ms(int64_t count) { return Duration::Millis(count); }
constexpr Time AtMs(int64_t count) { return Time() + Ms(count); }

// An OS without costs.
inline Target TargetWithCores(int cores) {
  Target target;
  target.cpu.cores = cores;
  return target;
}

class Bench {
 public:
  explicit Bench(int cores = 1) : Bench(TargetWithCores(cores)) {}
  explicit Bench(const Target& target) : kernel_(target), signals_(kernel_) {}

  Kernel& kernel() { return kernel_; }
  Signals& signals() { return signals_; }

  // Starts a SCHED_FIFO task, or with the priority 0 a SCHED_OTHER one.
  Task& Start(int priority) {
    Task& task = tasks_.emplace_back();
    task.parameters.policy = priority == 0 ? Policy::kOther : Policy::kFifo;
    task.parameters.priority = priority;
    task.affinity = CoreSet::FirstN(kernel_.scheduler().cores());
    kernel_.Start(task);
    kernel_.Dispatch();
    return task;
  }

  // Blocks `task` on a lock that `owner` holds.
  void BlockOn(Task& task, WaitQueue& lock, Task& owner, Timeout timeout = {}) {
    kernel_.SetOwner(lock, &owner);
    kernel_.Block(task, {WaitKind::kMutex, &lock, timeout});
    kernel_.Dispatch();
  }

  // Every task that has a core computes until then.
  void RunUntil(Time end) {
    kernel_.set_limit(end);
    do {
      while (Task* task = kernel_.Advance()) kernel_.Charge(*task, Ms(1));
      kernel_.Idle();
    } while (kernel_.now() < end || kernel_.scheduler().needs_dispatch());
  }

 private:
  std::deque<Task> tasks_;
  Kernel kernel_;
  Signals signals_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TESTING_BENCH_H_
