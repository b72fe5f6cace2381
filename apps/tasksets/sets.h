// The task sets on which rtshim is compared with Linux.

#ifndef RTSHIM_APPS_TASKSETS_SETS_H_
#define RTSHIM_APPS_TASKSETS_SETS_H_

#include <stdbool.h>

#include "task.h"

// Fills `set` and returns true if there is one called `name`.
bool MakeTaskSet(const char* name, struct TaskSet* set);

// Prints each set's name and number of cores, one set a line.
void ListTaskSets(void);

#endif  // RTSHIM_APPS_TASKSETS_SETS_H_
