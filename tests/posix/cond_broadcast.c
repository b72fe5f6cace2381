// A broadcast wakes all by priority, and the variable can be destroyed at once.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t cond = PTHREAD_COND_INITIALIZER;

static void* Wait(void* letter) {
  pthread_mutex_lock(&mutex);
  CHECK_OK(pthread_cond_wait(&cond, &mutex));
  Note(letter);
  pthread_mutex_unlock(&mutex);
  return NULL;
}

static void Release(void) {
  pthread_mutex_lock(&mutex);
  CHECK_OK(pthread_cond_broadcast(&cond));
  CHECK_OK(pthread_cond_destroy(&cond));
  memset(&cond, 0xff, sizeof cond);
  pthread_mutex_unlock(&mutex);
}

int main(void) {
  FifoOnOneCore(1);
  CheckWakeOrder(Wait, Release);
}
