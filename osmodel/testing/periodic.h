// The jobs of a bare task with a declared period, for tests of the scheduler.

#ifndef RTSHIM_OSMODEL_TESTING_PERIODIC_H_
#define RTSHIM_OSMODEL_TESTING_PERIODIC_H_

#include "osmodel/sched/dispatcher.h"

namespace rtshim {

// Its job from `release` is done, or with `finished` false, overdue.
inline void EndJob(Dispatcher& kernel, Task& task, Time release,
                   bool finished = true) {
  const Job job{.release = release,
                .finish = kernel.now(),
                .deadline = Jobs::DeadlineOf(task.parameters, {}),
                .stalls = task.statistics.memory_stall,
                .finished = finished};
  if (finished || job.missed()) kernel.RecordJob(task, job);
}

// Ends the job before, if it `has_job`, and blocks it until `release` unless
// that has passed.
inline void AwaitRelease(Dispatcher& kernel, Task& task, Time release,
                         bool has_job) {
  if (has_job) EndJob(kernel, task, release - task.parameters.period);
  if (release <= kernel.now()) {
    kernel.BeginJob(task, release);
    return;
  }
  task.release_on_wake = release;
  kernel.Block(task, {.timeout = {release}});
}

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TESTING_PERIODIC_H_
