// Runs a task set on the OS model as the shim would, without any host thread.

#ifndef RTSHIM_OSMODEL_TESTING_SIMULATION_H_
#define RTSHIM_OSMODEL_TESTING_SIMULATION_H_

#include <cstddef>
#include <deque>
#include <random>
#include <vector>

#include "base/time.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/sched/observer.h"
#include "osmodel/sched/task.h"
#include "osmodel/testing/task_set.h"
#include "target/target.h"

namespace rtshim {

inline constexpr Duration kTick = Duration::Millis(1);

// A free OS with the set's cores, slice and scheduler.
Target TargetFor(const TaskSet& set);

class Simulation final : private Observer {
 public:
  Simulation(const TaskSet& set, const Target& target);
  explicit Simulation(const TaskSet& set) : Simulation(set, TargetFor(set)) {}

  // A test may change its parameters and affinity before Run().
  Task& task(size_t index) { return tasks_[index]; }
  Dispatcher& kernel() { return kernel_; }
  Duration WorstResponse(size_t index) const {
    return tasks_[index].jobs.response_times().largest();
  }

  // Otherwise each job reports its cost in pieces of random length, which must
  // not matter.
  void KeepJobsWhole() { whole_jobs_ = true; }
  // A second call goes on from where the first one stopped.
  const Schedule& Run(int ticks);

 private:
  struct Progress {
    Time release;
    Duration left{};
    Time running_since{};
  };

  void StateChanged(const Task& task, TaskState before) override;
  void Record(const Task& task);
  void Continue(Task& task);

  const TaskSet set_;
  Dispatcher kernel_;
  std::deque<Task> tasks_;
  std::vector<Progress> progress_;
  std::minstd_rand random_;
  bool whole_jobs_ = false;
  Schedule schedule_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TESTING_SIMULATION_H_
