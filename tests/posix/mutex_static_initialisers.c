// glibc's static initialisers give their types, also in reused memory.

#include "tests/posix/check.h"

int main(void) {
  pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_OK(pthread_mutex_lock(&mutex));
  mutex = (pthread_mutex_t)PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_EQ(pthread_mutex_lock(&mutex), EDEADLK);
  mutex = (pthread_mutex_t)PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_EQ(pthread_mutex_trylock(&mutex), EBUSY);
  memset(&mutex, 0, sizeof mutex);
  CHECK_OK(pthread_mutex_trylock(&mutex));
}
