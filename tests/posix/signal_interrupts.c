// Without SA_RESTART a handler ends a blocking call with EINTR.

#include "tests/posix/check.h"

int main(void) {
  int fds[2];
  char byte;
  sem_t sem;
  CHECK_OK(pipe(fds));
  sem_init(&sem, 0, 0);
  Handle(SIGALRM, DoNothing, 0);
  AlarmEvery(2);
  CHECK_ERRNO(read(fds[0], &byte, 1), EINTR);
  CHECK_ERRNO(sem_wait(&sem), EINTR);
  CHECK(fgetc(fdopen(fds[0], "r")) == EOF && errno == EINTR);
  const sigset_t set = SetOf(SIGUSR1);
  CHECK_ERRNO(sigwaitinfo(&set, NULL), EINTR);
  AlarmEvery(0);
}
