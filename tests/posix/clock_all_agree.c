// Every way to read the time sees a sleep.

#include <sys/syscall.h>

#include "tests/posix/check.h"

int main(void) {
  const clockid_t clocks[] = {
      CLOCK_REALTIME,        CLOCK_MONOTONIC, CLOCK_MONOTONIC_RAW,
      CLOCK_BOOTTIME,        CLOCK_TAI,       CLOCK_REALTIME_COARSE,
      CLOCK_MONOTONIC_COARSE};
  struct timespec t;
  for (int i = 0; i < 7; ++i) {
    CHECK_OK(clock_getres(clocks[i], &t));
    CHECK_RANGE(Nanos(t), 1, 10L * kMs);
    const int64_t before = Read(clocks[i]);
    const int coarse = i >= 5;
    SleepMs(coarse ? 40 : 2);
    CHECK_GE(Read(clocks[i]) - before, kMs);
  }
  struct timeval tv;
  const int64_t before = Read(CLOCK_REALTIME);
  CHECK_OK(gettimeofday(&tv, NULL));
  CHECK_RANGE(tv.tv_sec * 1000000 + tv.tv_usec, before / 1000,
              Read(CLOCK_REALTIME) / 1000);
  CHECK_EQ(timespec_get(&t, TIME_UTC), TIME_UTC);
  CHECK_RANGE(Nanos(t), before, Read(CLOCK_REALTIME));
  CHECK_OK(syscall(SYS_clock_gettime, CLOCK_REALTIME, &t));
  CHECK_RANGE(Nanos(t), before, Read(CLOCK_REALTIME));
  const time_t seconds = time(NULL);
  CHECK_RANGE(seconds, before / kSecond - 1, Read(CLOCK_REALTIME) / kSecond);
  CHECK_ERRNO(clock_gettime(99, &t), EINVAL);
}
