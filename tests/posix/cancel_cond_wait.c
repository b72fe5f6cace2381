// A thread cancelled in a condition wait holds the mutex in its clean-up.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_cond_t cond = PTHREAD_COND_INITIALIZER;

static void Unlock(void* arg) {
  CHECK_OK(pthread_mutex_unlock(&mutex));
  Note("c");
}

static void* Run(void* arg) {
  pthread_mutex_lock(&mutex);
  pthread_cleanup_push(Unlock, NULL);
  for (;;) pthread_cond_wait(&cond, &mutex);
  pthread_cleanup_pop(0);
  return NULL;
}

int main(void) {
  const pthread_t thread = Spawn(Run, NULL);
  SleepMs(1);
  pthread_mutex_lock(&mutex);
  CHECK_OK(pthread_cancel(thread));
  SleepMs(2);
  Note("m");
  pthread_mutex_unlock(&mutex);
  CHECK_EQ(Join(thread), PTHREAD_CANCELED);
  CHECK_STR(Trace(), "mc");
  CHECK_OK(pthread_cond_destroy(&cond));
}
