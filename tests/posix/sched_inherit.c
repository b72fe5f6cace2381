// A thread takes its creator's policy unless its attributes are explicit.

#include "tests/posix/check.h"

static void* Describe(void* arg) {
  int policy;
  struct sched_param param;
  CHECK_OK(pthread_getschedparam(pthread_self(), &policy, &param));
  CHECK_EQ(sched_getscheduler(0), policy);
  return (void*)(intptr_t)(100 * policy + param.sched_priority);
}

int main(void) {
  FifoOnOneCore(3);
  pthread_attr_t attr;
  pthread_t thread;
  pthread_attr_init(&attr);
  pthread_attr_setschedpolicy(&attr, SCHED_RR);
  pthread_attr_setschedparam(&attr, &(struct sched_param){7});
  CHECK_OK(pthread_create(&thread, &attr, Describe, NULL));
  CHECK_EQ(Join(thread), 100 * SCHED_FIFO + 3);
  CHECK_EQ(Join(SpawnAs(SCHED_RR, 7, Describe, NULL)), 100 * SCHED_RR + 7);
  CHECK_EQ(Join(SpawnAs(SCHED_OTHER, 0, Describe, NULL)), 0);
}
