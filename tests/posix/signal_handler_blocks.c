// A handler may sleep and do I/O while its thread is in a wait.

#include "tests/posix/check.h"

static int fds[2];
static sem_t sem;

static void Handler(int signo) {
  char byte;
  SleepMs(1);
  CHECK_EQ(read(fds[0], &byte, 1), 1);
  Note("h");
  sem_post(&sem);
}

int main(void) {
  CHECK_OK(pipe(fds));
  sem_init(&sem, 0, 0);
  Handle(SIGUSR1, Handler, SA_RESTART);
  Mask(SIG_BLOCK, SIGUSR1);
  const pthread_t writer = Spawn(WriteLater, &fds[1]);
  Mask(SIG_UNBLOCK, SIGUSR1);
  Arm(SignalTimer(CLOCK_MONOTONIC, SIGUSR1, 0), 1, 0);
  CHECK_OK(sem_wait(&sem));
  CHECK_STR(Trace(), "h");
  Join(writer);
}
