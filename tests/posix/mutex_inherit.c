// The holder runs at its waiter's priority until it unlocks, but reports its
// own.

#include "tests/posix/check.h"

static pthread_mutex_t mutex;

static void* High(void* arg) {
  pthread_mutex_lock(&mutex);
  Note("h");
  pthread_mutex_unlock(&mutex);
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  InitMutex(&mutex, pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT);
  pthread_mutex_lock(&mutex);
  const pthread_t high = SpawnFifo(3, High, NULL);
  const pthread_t medium = SpawnFifo(2, NoteAndExit, "m");
  struct sched_param param;
  CHECK_OK(sched_getparam(0, &param));
  CHECK_EQ(param.sched_priority, 1);
  Note("l");
  pthread_mutex_unlock(&mutex);
  CHECK_STR(Trace(), "lhm");
  CHECK_EQ(pthread_mutex_unlock(&mutex), EPERM);
  Join(high);
  Join(medium);
}
