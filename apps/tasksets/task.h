// A set of real-time tasks, and the running of it.
//
// Job j of a task is released at offset + j * period, and its response time
// runs from there to the clock reading at its end. A task that its predecessor
// in the set releases has that task's period and offset, so its response time
// is that of the whole chain.

#ifndef RTSHIM_APPS_TASKSETS_TASK_H_
#define RTSHIM_APPS_TASKSETS_TASK_H_

#include <stdint.h>

enum { kMaxTasks = 40, kMaxLocks = 2 };

enum Policy { kFifo, kRoundRobin, kDeadline };

enum Release {
  kBySleep,         // An absolute clock_nanosleep.
  kByTimerWait,     // A POSIX timer's signal, taken with sigwaitinfo.
  kByTimerHandler,  // A POSIX timer's signal, whose handler does the job.
  // By the predecessor, at the end of each of its jobs:
  kBySemaphore,
  kByCondition,
  kBySignalWait,
  kBySignalHandler,
};

// Times are in nanoseconds, and work is in instructions.
struct Task {
  enum Policy policy;
  enum Release release;
  int priority;
  int core;
  int64_t period;
  int64_t offset;
  int64_t work;
  int64_t locked_work;  // Halfway through, under an inheritance mutex.
  int lock;
  int64_t budget;    // Under kDeadline.
  int64_t deadline;  // Under kDeadline; zero means the period.
};

struct TaskSet {
  int count;
  struct Task tasks[kMaxTasks];
};

enum { kAllCores = -1 };

// Releases jobs for `duration`, waits for them, and prints their trace. With a
// core's number, runs only the tasks of that core, and runs them on core 0.
void RunTaskSet(const struct TaskSet* set, int only_core, int64_t duration);

#endif  // RTSHIM_APPS_TASKSETS_TASK_H_
