// The holder runs at the ceiling, and a thread above it is refused.

#include "tests/posix/check.h"

static pthread_mutex_t mutex;

static void* Above(void* arg) {
  CHECK_EQ(pthread_mutex_lock(&mutex), EINVAL);
  Note("a");
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  pthread_mutexattr_t attr;
  int ceiling;
  pthread_mutexattr_init(&attr);
  CHECK_OK(pthread_mutexattr_setprotocol(&attr, PTHREAD_PRIO_PROTECT));
  CHECK_OK(pthread_mutexattr_setprioceiling(&attr, 4));
  CHECK_OK(pthread_mutex_init(&mutex, &attr));
  CHECK_OK(pthread_mutex_setprioceiling(&mutex, 5, &ceiling));
  CHECK_EQ(ceiling, 4);
  CHECK_OK(pthread_mutex_getprioceiling(&mutex, &ceiling));
  CHECK_EQ(ceiling, 5);
  CHECK_OK(pthread_mutex_lock(&mutex));
  const pthread_t below = SpawnFifo(3, NoteAndExit, "b");
  const pthread_t above = SpawnFifo(6, Above, NULL);
  Note("m");
  CHECK_OK(pthread_mutex_unlock(&mutex));
  CHECK_STR(Trace(), "amb");
  Join(below);
  Join(above);
}
