// What the tasks compute. Every round works on fresh pseudo-random data, so the
// paths that it takes, and with them its time, vary from job to job.

#ifndef RTSHIM_APPS_TASKSETS_WORK_H_
#define RTSHIM_APPS_TASKSETS_WORK_H_

#include <stdint.h>

enum Kernel { kChecksum, kFilter, kSort, kMatrix, kSearch, kKernelCount };

enum { kWorkspaceWords = 64 };

struct Workspace {
  uint32_t random;
  uint32_t result;
  uint32_t data[kWorkspaceWords];
};

// Runs enough rounds of `kernel` for roughly that many AArch64 instructions.
// The figure only sizes the work: no simulator sees it.
void Work(struct Workspace* space, enum Kernel kernel, int64_t instructions);

#endif  // RTSHIM_APPS_TASKSETS_WORK_H_
