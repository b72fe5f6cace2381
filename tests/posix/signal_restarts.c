// With SA_RESTART a read and a semaphore wait go on after the handler.

#include "tests/posix/check.h"

static int fds[2];
static sem_t sem;

static void Handler(int signo) {
  static int calls;
  if (++calls == 3) CHECK_EQ(write(fds[1], "x", 1), 1);
  if (calls == 6) sem_post(&sem);
}

int main(void) {
  char byte;
  CHECK_OK(pipe(fds));
  sem_init(&sem, 0, 0);
  Handle(SIGALRM, Handler, SA_RESTART);
  AlarmEvery(1);
  CHECK_EQ(read(fds[0], &byte, 1), 1);
  CHECK_OK(sem_wait(&sem));
  AlarmEvery(0);
}
