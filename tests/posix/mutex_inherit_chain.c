// Priority passes along a chain of holders.

#include "tests/posix/check.h"

static pthread_mutex_t inner, outer;

static void* Link(void* arg) {
  pthread_mutex_lock(&outer);
  pthread_mutex_lock(&inner);
  Note("k");
  pthread_mutex_unlock(&inner);
  pthread_mutex_unlock(&outer);
  Note("e");
  return NULL;
}

static void* High(void* arg) {
  pthread_mutex_lock(&outer);
  Note("h");
  pthread_mutex_unlock(&outer);
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  InitMutex(&inner, pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT);
  InitMutex(&outer, pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT);
  pthread_mutex_lock(&inner);
  const pthread_t threads[] = {SpawnFifo(2, Link, NULL),
                               SpawnFifo(4, High, NULL),
                               SpawnFifo(3, NoteAndExit, "m")};
  Note("l");
  pthread_mutex_unlock(&inner);
  CHECK_STR(Trace(), "lkhme");
  for (int i = 0; i < 3; ++i) Join(threads[i]);
}
