// Timed waits end at their deadline, and never when a unit is there.

#include "tests/posix/check.h"

int main(void) {
  sem_t sem;
  sem_init(&sem, 0, 1);
  struct timespec end = {0, 0};
  CHECK_OK(sem_timedwait(&sem, &end));
  CHECK_ERRNO(sem_timedwait(&sem, &end), ETIMEDOUT);
  end = After(CLOCK_REALTIME, 3);
  CHECK_ERRNO(sem_timedwait(&sem, &end), ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  end = After(CLOCK_MONOTONIC, 3);
  CHECK_ERRNO(sem_clockwait(&sem, CLOCK_MONOTONIC, &end), ETIMEDOUT);
  CHECK_GE(Now(), Nanos(end));
  CHECK_ERRNO(sem_clockwait(&sem, CLOCK_PROCESS_CPUTIME_ID, &end), EINVAL);
  end.tv_nsec = kSecond;
  CHECK_ERRNO(sem_timedwait(&sem, &end), EINVAL);
}
