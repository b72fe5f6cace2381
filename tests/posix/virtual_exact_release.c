// A release preempts an endless loop on its instant, give or take the caller's
// own code.

#include "tests/posix/check.h"

static void* Periodic(void* arg) {
  int64_t release = Now();
  for (int i = 0; i < 100; ++i) {
    release += 123457;
    const struct timespec t = Timespec(release);
    CHECK_OK(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &t, NULL));
    CHECK_RANGE(Now() - release, 0, 100);
  }
  exit(0);
}

int main(void) {
  FifoOnOneCore(1);
  SpawnFifo(2, Periodic, NULL);
  for (;;);
}
