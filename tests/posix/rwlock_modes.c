// Readers share a lock, a writer has it alone, and timed variants time out.

#include "tests/posix/check.h"

static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;

static void* WhileRead(void* arg) {
  CHECK_OK(pthread_rwlock_rdlock(&lock));
  CHECK_OK(pthread_rwlock_unlock(&lock));
  CHECK_EQ(pthread_rwlock_trywrlock(&lock), EBUSY);
  const struct timespec end = After(CLOCK_REALTIME, 3);
  CHECK_EQ(pthread_rwlock_timedwrlock(&lock, &end), ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  return NULL;
}

static void* WhileWritten(void* arg) {
  CHECK_EQ(pthread_rwlock_tryrdlock(&lock), EBUSY);
  const struct timespec end = After(CLOCK_MONOTONIC, 3);
  CHECK_EQ(pthread_rwlock_clockrdlock(&lock, CLOCK_MONOTONIC, &end), ETIMEDOUT);
  CHECK_GE(Now(), Nanos(end));
  return NULL;
}

int main(void) {
  CHECK_OK(pthread_rwlock_rdlock(&lock));
  Join(Spawn(WhileRead, NULL));
  CHECK_OK(pthread_rwlock_unlock(&lock));
  CHECK_OK(pthread_rwlock_wrlock(&lock));
  CHECK_EQ(pthread_rwlock_wrlock(&lock), EDEADLK);
  CHECK_EQ(pthread_rwlock_rdlock(&lock), EDEADLK);
  Join(Spawn(WhileWritten, NULL));
}
