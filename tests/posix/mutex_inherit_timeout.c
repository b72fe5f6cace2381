// A waiter that times out takes back the priority that it lent.

#include <stdatomic.h>

#include "tests/posix/check.h"

static pthread_mutex_t mutex;
static atomic_int medium_ran;

static void* High(void* arg) {
  const struct timespec end = After(CLOCK_REALTIME, 5);
  CHECK_EQ(pthread_mutex_timedlock(&mutex, &end), ETIMEDOUT);
  Note("h");
  return NULL;
}

static void* Medium(void* arg) {
  Note("m");
  medium_ran = 1;
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  InitMutex(&mutex, pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT);
  pthread_mutex_lock(&mutex);
  const pthread_t high = SpawnFifo(3, High, NULL);
  const pthread_t medium = SpawnFifo(2, Medium, NULL);
  // Yielding lets the waiter, now an equal, notice its time-out.
  while (!medium_ran) {
    BurnMs(1);
    sched_yield();
  }
  CHECK_STR(Trace(), "hm");
  Join(high);
  Join(medium);
}
