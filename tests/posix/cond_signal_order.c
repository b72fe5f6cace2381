// Each signal wakes one waiter, the most urgent.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t cond = PTHREAD_COND_INITIALIZER;

static void* Wait(void* letter) {
  pthread_mutex_lock(&mutex);
  pthread_cond_wait(&cond, &mutex);
  Note(letter);
  pthread_mutex_unlock(&mutex);
  return NULL;
}

static void Release(void) {
  for (int i = 1; i <= 5; ++i) {
    CHECK_OK(pthread_cond_signal(&cond));
    CHECK_EQ(strlen(Trace()), i);
  }
}

int main(void) {
  FifoOnOneCore(1);
  CheckWakeOrder(Wait, Release);
}
