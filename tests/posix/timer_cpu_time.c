// Timers on CPU time expire while computing, not while sleeping.

#include "tests/posix/check.h"

static volatile sig_atomic_t rang;

static void Ring(int signo) { rang = signo; }

int main(void) {
  Handle(SIGUSR1, Ring, 0);
  Handle(SIGPROF, Ring, 0);
  Handle(SIGVTALRM, Ring, 0);
  const clockid_t clocks[] = {CLOCK_THREAD_CPUTIME_ID,
                              CLOCK_PROCESS_CPUTIME_ID};
  for (int i = 0; i < 2; ++i) {
    const int64_t before = Read(clocks[i]);
    rang = 0;
    Arm(SignalTimer(clocks[i], SIGUSR1, 0), 5, 0);
    SleepMs(10);
    while (!rang);
    CHECK_GE(Read(clocks[i]) - before, 5L * kMs);
  }
  const struct itimerval once = {.it_value = {0, 2000}};
  CHECK_OK(setitimer(ITIMER_PROF, &once, NULL));
  while (rang != SIGPROF);
  CHECK_OK(setitimer(ITIMER_VIRTUAL, &once, NULL));
  while (rang != SIGVTALRM);
}
