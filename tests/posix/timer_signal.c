// A timer sends its value at each expiry, and reports its setting.

#include "tests/posix/check.h"

int main(void) {
  Mask(SIG_BLOCK, SIGRTMIN);
  const timer_t timer = SignalTimer(CLOCK_MONOTONIC, SIGRTMIN, 42);
  const int64_t start = Now();
  Arm(timer, 2, 1);
  for (int i = 0; i < 3; ++i) {
    const siginfo_t info = Take(SIGRTMIN);
    CHECK_EQ(info.si_code, SI_TIMER);
    CHECK_EQ(info.si_value.sival_int, 42);
    CHECK_GE(Now() - start, (2L + i) * kMs);
  }
  struct itimerspec spec = {0}, old;
  CHECK_OK(timer_settime(timer, 0, &spec, &old));
  CHECK_EQ(Nanos(old.it_interval), kMs);
  CHECK_OK(timer_gettime(timer, &old));
  CHECK_EQ(Nanos(old.it_value), 0);
  spec.it_value.tv_nsec = kSecond;
  CHECK_ERRNO(timer_settime(timer, 0, &spec, NULL), EINVAL);
  CHECK_OK(timer_delete(timer));
  CHECK_ERRNO(timer_delete(timer), EINVAL);
}
