// An error-checking mutex refuses a second lock and a stranger's unlock.

#include "tests/posix/check.h"

static pthread_mutex_t mutex;

static void* Stranger(void* arg) {
  CHECK_EQ(pthread_mutex_unlock(&mutex), EPERM);
  return NULL;
}

int main(void) {
  InitMutex(&mutex, pthread_mutexattr_settype, PTHREAD_MUTEX_ERRORCHECK);
  CHECK_EQ(pthread_mutex_unlock(&mutex), EPERM);
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_EQ(pthread_mutex_lock(&mutex), EDEADLK);
  CHECK_EQ(pthread_mutex_trylock(&mutex), EBUSY);
  Join(Spawn(Stranger, NULL));
  CHECK_OK(pthread_mutex_unlock(&mutex));
  CHECK_OK(pthread_mutex_destroy(&mutex));
}
