// Priority ranges and bad arguments are Linux's.

#include "tests/posix/check.h"

int main(void) {
  CHECK_EQ(sched_get_priority_min(SCHED_FIFO), 1);
  CHECK_EQ(sched_get_priority_max(SCHED_RR), 99);
  CHECK_EQ(sched_get_priority_max(SCHED_OTHER), 0);
  CHECK_ERRNO(sched_get_priority_max(42), EINVAL);
  CHECK_EQ(sched_getscheduler(0), SCHED_OTHER);
  CHECK_ERRNO(sched_getscheduler(-1), EINVAL);
  struct sched_param param = {100};
  CHECK_ERRNO(sched_setscheduler(0, SCHED_FIFO, &param), EINVAL);
  param.sched_priority = 1;
  CHECK_EQ(pthread_setschedparam(pthread_self(), SCHED_OTHER, &param), EINVAL);
  CHECK_ERRNO(sched_setparam(0, &param), EINVAL);
  CHECK_ERRNO(sched_setscheduler(0, 42, &param), EINVAL);
}
