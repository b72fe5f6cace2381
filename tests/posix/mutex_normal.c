// A normal mutex is busy to its holder, and another thread may unlock it.

#include "tests/posix/check.h"

static pthread_mutex_t mutex;

static void* Unlock(void* arg) {
  SleepMs(3);
  Note("u");
  CHECK_OK(pthread_mutex_unlock(&mutex));
  return NULL;
}

int main(void) {
  CHECK_OK(pthread_mutex_init(&mutex, NULL));
  CHECK_OK(pthread_mutex_trylock(&mutex));
  CHECK_EQ(pthread_mutex_trylock(&mutex), EBUSY);
  CHECK_EQ(pthread_mutex_destroy(&mutex), EBUSY);
  const pthread_t thread = Spawn(Unlock, NULL);
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_STR(Trace(), "u");
  Join(thread);
  CHECK_OK(pthread_mutex_unlock(&mutex));
}
