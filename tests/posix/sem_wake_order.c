// Each post wakes the most urgent waiter, which preempts the poster.

#include "tests/posix/check.h"

static sem_t sem;

static void* Wait(void* letter) {
  CHECK_OK(sem_wait(&sem));
  Note(letter);
  return NULL;
}

static void Release(void) {
  int value;
  sem_getvalue(&sem, &value);
  CHECK_EQ(value, 0);
  for (int i = 1; i <= 5; ++i) {
    sem_post(&sem);
    CHECK_EQ(strlen(Trace()), i);
  }
}

int main(void) {
  FifoOnOneCore(1);
  sem_init(&sem, 0, 0);
  CheckWakeOrder(Wait, Release);
}
