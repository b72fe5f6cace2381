// A spin on a volatile flag ends, on separate cores and on one.

#include "tests/posix/check.h"

static volatile int turn;

static void* Run(void* arg) {
  while (turn != 1);
  turn = 2;
  return NULL;
}

static void Exchange(void) {
  turn = 0;
  const pthread_t thread = Spawn(Run, NULL);
  SleepMs(1);
  turn = 1;
  while (turn != 2);
  Join(thread);
}

int main(void) {
  Exchange();
  PinTo(sched_getcpu());
  Exchange();
}
