// Where a thread's time has gone, for the difference between two instants.

#ifndef RTSHIM_OSMODEL_JOBS_USAGE_H_
#define RTSHIM_OSMODEL_JOBS_USAGE_H_

#include "base/time.h"
#include "osmodel/sched/task.h"

namespace rtshim {

struct Usage {
  static Usage Of(const Task& task) {
    const TaskStatistics& all = task.statistics;
    return {all.cpu_time, all.memory_stall, all.ready_time, all.blocked_time,
            all.waited_for_others};
  }

  friend Usage operator-(const Usage& a, const Usage& b) {
    return {a.cpu - b.cpu, a.stalls - b.stalls, a.ready - b.ready,
            a.blocked - b.blocked, a.for_others - b.for_others};
  }

  Duration cpu;
  Duration stalls;  // A part of `cpu`.
  Duration ready;
  Duration blocked;
  Duration for_others;  // A part of `blocked`.
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_USAGE_H_
