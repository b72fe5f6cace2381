// Setting the clock moves absolute sleeps on it, and no other.

#include "tests/posix/check.h"

static void* Absolute(void* end) {
  CHECK_OK(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, end, NULL));
  Note("a");
  return NULL;
}

static void* Relative(void* arg) {
  CHECK_OK(clock_nanosleep(CLOCK_REALTIME, 0, &(struct timespec){60, 0}, NULL));
  Note("r");
  return NULL;
}

int main(void) {
  // Without privilege, not even a broken runtime can set the host's clock.
  if (getuid() == 0) CHECK_OK(seteuid(65534));
  const int64_t start = Now();
  const struct timespec end = After(CLOCK_REALTIME, kLongMs);
  const pthread_t threads[] = {Spawn(Absolute, &end), Spawn(Relative, NULL)};
  SleepMs(1000);
  CHECK_OK(clock_settime(CLOCK_REALTIME, &end));
  CHECK_ERRNO(clock_settime(CLOCK_MONOTONIC, &end), EINVAL);
  Join(threads[0]);
  CHECK_RANGE(Now() - start, kSecond, 30L * kSecond);
  Join(threads[1]);
  CHECK_STR(Trace(), "ar");
  CHECK_RANGE(Now() - start, 60L * kSecond, 90L * kSecond);
  CHECK_OK(settimeofday(&(struct timeval){1000000000, 0}, NULL));
  CHECK_RANGE(time(NULL), 1000000000, 1000000001);
  CHECK_OK(seteuid(getuid()));
}
