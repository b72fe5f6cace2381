// Periodic task sets in whole ticks, and their schedules.

#ifndef RTSHIM_OSMODEL_TESTING_TASK_SET_H_
#define RTSHIM_OSMODEL_TESTING_TASK_SET_H_

#include <bitset>
#include <vector>

namespace rtshim {

struct PeriodicTask {
  int period = 0;
  int cost = 0;
  int offset = 1;  // Of the first release.
  int priority = 1;
  bool round_robin = false;
  int core = -1;  // Any, if negative.
};

struct TaskSet {
  int cores = 1;
  int slice = 5;
  bool by_deadline = false;  // Otherwise by priority.
  std::vector<PeriodicTask> tasks{};
};

// For each tick, the tasks that run in it.
using Schedule = std::vector<std::bitset<32>>;

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TESTING_TASK_SET_H_
