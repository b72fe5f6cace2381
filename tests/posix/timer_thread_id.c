// SIGEV_THREAD_ID signals one thread, though another would take the signal.

#include "tests/posix/check.h"

static void* Run(void* arg) {
  Mask(SIG_BLOCK, SIGUSR1);
  struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID,
                           .sigev_signo = SIGUSR1,
                           ._sigev_un._tid = gettid()};
  timer_t timer;
  CHECK_OK(timer_create(CLOCK_MONOTONIC, &event, &timer));
  Arm(timer, 1, 0);
  SleepMs(3);
  CHECK_EQ(Take(SIGUSR1).si_code, SI_TIMER);
  return NULL;
}

int main(void) { Join(Spawn(Run, NULL)); }
