// A recursive mutex is free after as many unlocks as locks.

#include "tests/posix/check.h"

static pthread_mutex_t mutex;

static void* Try(void* arg) {
  const intptr_t error = pthread_mutex_trylock(&mutex);
  CHECK_EQ(pthread_mutex_unlock(&mutex), error == 0 ? 0 : EPERM);
  return (void*)error;
}

int main(void) {
  InitMutex(&mutex, pthread_mutexattr_settype, PTHREAD_MUTEX_RECURSIVE);
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_OK(pthread_mutex_trylock(&mutex));
  for (int i = 0; i < 3; ++i) {
    CHECK_EQ(Join(Spawn(Try, NULL)), EBUSY);
    CHECK_OK(pthread_mutex_unlock(&mutex));
  }
  CHECK_EQ(Join(Spawn(Try, NULL)), 0);
}
