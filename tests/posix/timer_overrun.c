// Expiries while the signal is pending count as overruns.

#include "tests/posix/check.h"

int main(void) {
  Mask(SIG_BLOCK, SIGRTMIN);
  const timer_t timer = SignalTimer(CLOCK_MONOTONIC, SIGRTMIN, 0);
  const int64_t start = Now();
  Arm(timer, 1, 1);
  SleepMs(10);
  const siginfo_t info = Take(SIGRTMIN);
  CHECK_RANGE(info.si_overrun, 8, (Now() - start) / kMs - 1);
  CHECK_EQ(timer_getoverrun(timer), info.si_overrun);
}
