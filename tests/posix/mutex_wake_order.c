// A mutex goes to its most urgent waiter.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void* Wait(void* letter) {
  pthread_mutex_lock(&mutex);
  Note(letter);
  pthread_mutex_unlock(&mutex);
  return NULL;
}

static void Release(void) { CHECK_OK(pthread_mutex_unlock(&mutex)); }

int main(void) {
  FifoOnOneCore(1);
  pthread_mutex_lock(&mutex);
  CheckWakeOrder(Wait, Release);
}
