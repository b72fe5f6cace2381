// A dead owner is reported, to a waiter too, until the mutex is repaired.

#include "tests/posix/check.h"

static pthread_mutex_t mutex;
static sem_t locked;

static void* DieHolding(void* arg) {
  CHECK_OK(pthread_mutex_lock(&mutex));
  sem_post(&locked);
  SleepMs(3);
  return NULL;
}

int main(void) {
  sem_init(&locked, 0, 0);
  InitMutex(&mutex, pthread_mutexattr_setrobust, PTHREAD_MUTEX_ROBUST);
  CHECK_EQ(pthread_mutex_consistent(&mutex), EINVAL);
  const pthread_t owner = Spawn(DieHolding, NULL);
  sem_wait(&locked);
  CHECK_EQ(pthread_mutex_unlock(&mutex), EPERM);
  CHECK_EQ(pthread_mutex_lock(&mutex), EOWNERDEAD);
  CHECK_OK(pthread_mutex_consistent(&mutex));
  CHECK_OK(pthread_mutex_unlock(&mutex));
  Join(owner);
  Join(Spawn(DieHolding, NULL));
  CHECK_EQ(pthread_mutex_trylock(&mutex), EOWNERDEAD);
  CHECK_OK(pthread_mutex_unlock(&mutex));
  CHECK_EQ(pthread_mutex_lock(&mutex), ENOTRECOVERABLE);
}
