// An urgent thread that unlocks and locks again goes before a waiter.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void* Wait(void* letter) {
  pthread_mutex_lock(&mutex);
  Note(letter);
  pthread_mutex_unlock(&mutex);
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  pthread_mutex_lock(&mutex);
  const pthread_t waiter = SpawnFifo(2, Wait, "w");
  CHECK_OK(pthread_setschedprio(pthread_self(), 3));
  pthread_mutex_unlock(&mutex);
  Wait("m");
  Join(waiter);
  CHECK_STR(Trace(), "mw");
}
