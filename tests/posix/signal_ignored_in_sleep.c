// A signal that is ignored or blocked does not end a sleep.

#include "tests/posix/check.h"

int main(void) {
  signal(SIGALRM, SIG_IGN);
  AlarmEvery(1);
  Arm(SignalTimer(CLOCK_MONOTONIC, SIGWINCH, 0), 1, 1);
  Mask(SIG_BLOCK, SIGUSR1);
  Arm(SignalTimer(CLOCK_MONOTONIC, SIGUSR1, 0), 1, 1);
  CHECK_WAITS(5, usleep(5000), 0);
}
