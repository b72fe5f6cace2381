// The last to arrive is the serial thread; the others leave by priority.

#include "tests/posix/check.h"

static pthread_barrier_t barrier;

static void* Wait(void* letter) {
  CHECK_OK(pthread_barrier_wait(&barrier));
  Note(letter);
  return NULL;
}

static void Release(void) {
  CHECK_EQ(pthread_barrier_wait(&barrier), PTHREAD_BARRIER_SERIAL_THREAD);
}

int main(void) {
  FifoOnOneCore(1);
  pthread_barrier_init(&barrier, NULL, 6);
  CheckWakeOrder(Wait, Release);
}
