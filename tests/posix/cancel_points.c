// Each blocking call that POSIX lists acts on a cancellation request.

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include "tests/posix/check.h"

enum { kCalls = 11 };
static sem_t sem;
static int fds[2];

static void* Block(void* call) {
  const sigset_t set = SetOf(SIGUSR1);
  struct epoll_event event;
  int signo;
  switch ((intptr_t)call) {
    case 0:
      sleep(600);
      break;
    case 1:
      SleepMs(kLongMs);
      break;
    case 2:
      pause();
      break;
    case 3:
      sem_wait(&sem);
      break;
    case 4:
      sigwait(&set, &signo);
      break;
    case 5:
      sigsuspend(&set);
      break;
    case 6:
      CHECK_EQ(read(fds[0], &signo, 1), 1);
      break;
    case 7:
      poll(NULL, 0, -1);
      break;
    case 8:
      select(0, NULL, NULL, NULL, NULL);
      break;
    case 9:
      epoll_wait(epoll_create1(0), &event, 1, -1);
      break;
    default:
      Join(Spawn(Block, NULL));
  }
  return call;
}

int main(void) {
  sem_init(&sem, 0, 0);
  CHECK_OK(pipe(fds));
  for (intptr_t i = 0; i < 2L * kCalls; ++i) {
    const pthread_t thread = Spawn(Block, (void*)(i / 2));
    if (i % 2) SleepMs(1);
    CHECK_OK(pthread_cancel(thread));
    CHECK_EQ(Join(thread), PTHREAD_CANCELED);
  }
}
