// A timed wait uses its clock, forgets earlier signals, and returns locked.

#include "tests/posix/check.h"

int main(void) {
  pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
  pthread_cond_t cond;
  pthread_condattr_t attr;
  pthread_condattr_init(&attr);
  CHECK_OK(pthread_condattr_setclock(&attr, CLOCK_MONOTONIC));
  CHECK_OK(pthread_cond_init(&cond, &attr));
  CHECK_EQ(pthread_cond_wait(&cond, &mutex), EPERM);
  pthread_mutex_lock(&mutex);
  pthread_cond_signal(&cond);
  struct timespec end = After(CLOCK_MONOTONIC, 3);
  CHECK_EQ(pthread_cond_timedwait(&cond, &mutex, &end), ETIMEDOUT);
  CHECK_GE(Now(), Nanos(end));
  end = After(CLOCK_REALTIME, 3);
  CHECK_EQ(pthread_cond_clockwait(&cond, &mutex, CLOCK_REALTIME, &end),
           ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  end.tv_nsec = -1;
  CHECK_EQ(pthread_cond_timedwait(&cond, &mutex, &end), EINVAL);
  CHECK_OK(pthread_mutex_unlock(&mutex));
}
