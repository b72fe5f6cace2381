// A SIGEV_NONE timer counts down and sends nothing.

#include "tests/posix/check.h"

int main(void) {
  timer_t timer;
  struct itimerspec spec;
  CHECK_OK(timer_create(
      CLOCK_MONOTONIC, &(struct sigevent){.sigev_notify = SIGEV_NONE}, &timer));
  Arm(timer, kLongMs, 0);
  SleepMs(2);
  CHECK_OK(timer_gettime(timer, &spec));
  CHECK_RANGE(Nanos(spec.it_value), 1, (kLongMs - 2L) * kMs);
  Arm(timer, 1, 0);
  SleepMs(2);
  CHECK_OK(timer_gettime(timer, &spec));
  CHECK_EQ(Nanos(spec.it_value), 0);
}
