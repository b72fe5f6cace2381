// The sigwait family takes a signal without its handler, or times out.

#include "tests/posix/check.h"

static void* Wait(void* arg) {
  const sigset_t set = SetOf(SIGUSR1);
  int signo;
  CHECK_OK(sigwait(&set, &signo));
  CHECK_EQ(signo, SIGUSR1);
  return NULL;
}

int main(void) {
  Handle(SIGUSR1, NoteSignal, 0);
  Mask(SIG_BLOCK, SIGUSR1);
  const pthread_t thread = Spawn(Wait, NULL);
  SleepMs(1);
  kill(getpid(), SIGUSR1);
  Join(thread);
  CHECK_STR(Trace(), "");
  const sigset_t set = SetOf(SIGUSR1);
  struct timespec limit = Millis(3);
  CHECK_WAITS(3, sigtimedwait(&set, NULL, &limit), -1);
  CHECK_EQ(errno, EAGAIN);
  limit.tv_nsec = kSecond;
  CHECK_ERRNO(sigtimedwait(&set, NULL, &limit), EINVAL);
}
