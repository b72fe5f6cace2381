// A handler interrupts a spin and ends it.

#include "tests/posix/check.h"

static volatile sig_atomic_t rang;

static void Ring(int signo) { rang = 1; }

int main(void) {
  Handle(SIGALRM, Ring, 0);
  const int64_t start = Now();
  AlarmEvery(3);
  while (!rang);
  CHECK_GE(Now() - start, 3L * kMs);
}
