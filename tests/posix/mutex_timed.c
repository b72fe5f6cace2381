// Timed locks wait to their deadline on their clock, and check it late.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void* Run(void* arg) {
  struct timespec end = After(CLOCK_REALTIME, 3);
  CHECK_EQ(pthread_mutex_timedlock(&mutex, &end), ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  end = After(CLOCK_MONOTONIC, 3);
  CHECK_EQ(pthread_mutex_clocklock(&mutex, CLOCK_MONOTONIC, &end), ETIMEDOUT);
  CHECK_GE(Now(), Nanos(end));
  CHECK_EQ(pthread_mutex_clocklock(&mutex, CLOCK_THREAD_CPUTIME_ID, &end),
           EINVAL);
  end.tv_nsec = kSecond;
  CHECK_EQ(pthread_mutex_timedlock(&mutex, &end), EINVAL);
  return NULL;
}

int main(void) {
  const struct timespec past = {0, 0};
  CHECK_OK(pthread_mutex_timedlock(&mutex, &past));
  Join(Spawn(Run, NULL));
}
