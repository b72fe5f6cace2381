// The default event is SIGALRM, and an instant in the past expires at once.

#include "tests/posix/check.h"

int main(void) {
  timer_t timer;
  Mask(SIG_BLOCK, SIGALRM);
  CHECK_ERRNO(timer_create(99, NULL, &timer), EINVAL);
  CHECK_OK(timer_create(CLOCK_REALTIME, NULL, &timer));
  const struct itimerspec spec = {.it_value = After(CLOCK_REALTIME, 3)};
  for (int i = 0; i < 2; ++i) {
    CHECK_OK(timer_settime(timer, TIMER_ABSTIME, &spec, NULL));
    Take(SIGALRM);
    CHECK_GE(Read(CLOCK_REALTIME), Nanos(spec.it_value));
  }
}
