// siglongjmp leaves a wait or a spin, restores the mask, and can be repeated.

#include <setjmp.h>

#include "tests/posix/check.h"

static sigjmp_buf back;
static sem_t sem;
static volatile int jumps;

static void Jump(int signo) { siglongjmp(back, 1); }

int main(void) {
  sem_init(&sem, 0, 0);
  Handle(SIGUSR1, Jump, 0);
  const timer_t timer = SignalTimer(CLOCK_MONOTONIC, SIGUSR1, 0);
  if (sigsetjmp(back, 1)) ++jumps;
  CHECK(!IsBlocked(SIGUSR1));
  if (jumps < 6) {
    Arm(timer, 1, 0);
    if (jumps % 3 == 0) sem_wait(&sem);
    if (jumps % 3 == 1) SleepMs(kLongMs);
    for (;;);
  }
  // The abandoned waits take nothing.
  sem_post(&sem);
  CHECK_OK(sem_trywait(&sem));
  CHECK_WAITS(2, usleep(2000), 0);
}
