// Each sleep lasts at least its length, and bad ones are refused.

#include "tests/posix/check.h"

int main(void) {
  struct timespec t = Millis(2);
  CHECK_WAITS(2, nanosleep(&t, NULL), 0);
  CHECK_WAITS(2, usleep(2000), 0);
  CHECK_WAITS(2, clock_nanosleep(CLOCK_BOOTTIME, 0, &t, NULL), 0);
  CHECK_EQ(clock_nanosleep(CLOCK_THREAD_CPUTIME_ID, 0, &t, NULL), EINVAL);
  CHECK_EQ(clock_nanosleep(99, 0, &t, NULL), EINVAL);
  for (clockid_t clock = CLOCK_REALTIME; clock <= CLOCK_MONOTONIC; ++clock) {
    t = After(clock, 2);
    CHECK_OK(clock_nanosleep(clock, TIMER_ABSTIME, &t, NULL));
    CHECK_GE(Read(clock), Nanos(t));
    CHECK_OK(clock_nanosleep(clock, TIMER_ABSTIME, &t, NULL));
  }
  CHECK_ERRNO(nanosleep(&(struct timespec){0, kSecond}, NULL), EINVAL);
  CHECK_ERRNO(nanosleep(&(struct timespec){-1, 0}, NULL), EINVAL);
}
