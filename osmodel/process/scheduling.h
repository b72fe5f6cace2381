// What a thread can ask of the scheduler. Nothing needs a privilege.

#ifndef RTSHIM_OSMODEL_PROCESS_SCHEDULING_H_
#define RTSHIM_OSMODEL_PROCESS_SCHEDULING_H_

#include <cstdint>

#include "base/time.h"
#include "hal/core/core_set.h"
#include "osmodel/process/caller.h"
#include "osmodel/process/error.h"
#include "osmodel/process/kernel.h"
#include "osmodel/process/thread.h"

namespace rtshim {

// As Linux's sched_attr has them. The times are in nanoseconds.
struct SchedulingAttributes {
  LinuxPolicy policy = LinuxPolicy::kOther;
  bool reset_on_fork = false;
  int32_t nice = 0;
  uint32_t priority = 0;
  uint64_t runtime = 0;
  uint64_t deadline = 0;
  uint64_t period = 0;
};

// What the thread has asked for.
SchedulingAttributes AttributesOf(const Thread& thread);

Error SetAttributes(Caller& self, Thread& thread,
                    const SchedulingAttributes& given);
void SetNice(Caller& self, Thread& thread, int nice);
Error SetAffinity(Caller& self, Thread& thread, const CoreSet& cores);

// Zero for a policy without turns.
Duration TimeSlice(const Kernel& kernel, const Thread& thread);

void Yield(Caller& self);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_SCHEDULING_H_
