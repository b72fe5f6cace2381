// Round-robin equals that never block both get the core.

#include <stdatomic.h>

#include "tests/posix/check.h"

static atomic_int second_ran;

static void* Second(void* arg) {
  second_ran = 1;
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  CHECK_OK(pthread_setschedparam(pthread_self(), SCHED_RR,
                                 &(struct sched_param){1}));
  struct timespec slice;
  CHECK_OK(sched_rr_get_interval(0, &slice));
  CHECK_RANGE(Nanos(slice), kMs, kSecond);
  const pthread_t second = Spawn(Second, NULL);
  while (!second_ran) BurnMs(1);
  Join(second);
}
