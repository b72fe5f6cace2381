// A textbook scheduler that steps through every tick. It is the reference for
// the OS model, and shares no code with it.

#ifndef RTSHIM_OSMODEL_TESTING_TICK_SCHEDULER_H_
#define RTSHIM_OSMODEL_TESTING_TICK_SCHEDULER_H_

#include "osmodel/testing/task_set.h"

namespace rtshim {

// Either every task has a core or none has. The schedule ends early where POSIX
// leaves it open: when two equals join their queue in the same tick.
Schedule ScheduleTickByTick(const TaskSet& set, int ticks);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TESTING_TICK_SCHEDULER_H_
