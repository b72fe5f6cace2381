// alarm, ualarm and ITIMER_REAL are one timer.

#include "tests/posix/check.h"

int main(void) {
  struct itimerval timer;
  Mask(SIG_BLOCK, SIGALRM);
  CHECK_EQ(alarm(600), 0);
  CHECK_OK(getitimer(ITIMER_REAL, &timer));
  CHECK_RANGE(timer.it_value.tv_sec, 500, 600);
  CHECK_RANGE(alarm(0), 500, 600);
  const int64_t start = Now();
  ualarm(3000, 0);
  Take(SIGALRM);
  CHECK_GE(Now() - start, 3L * kMs);
  CHECK_EQ(alarm(0), 0);
  CHECK_ERRNO(getitimer(42, &timer), EINVAL);
  timer.it_value.tv_usec = 1000000;
  CHECK_ERRNO(setitimer(ITIMER_REAL, &timer, NULL), EINVAL);
}
