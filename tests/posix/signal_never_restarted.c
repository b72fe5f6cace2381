// Sleeps and polls end with EINTR even under SA_RESTART, and say what is left.

#include <poll.h>
#include <sys/epoll.h>

#include "tests/posix/check.h"

int main(void) {
  Handle(SIGALRM, DoNothing, SA_RESTART);
  AlarmEvery(2);
  const struct timespec length = Millis(kLongMs);
  struct timespec left;
  struct epoll_event event;
  CHECK_ERRNO(nanosleep(&length, &left), EINTR);
  CHECK_RANGE(Nanos(left), Nanos(length) / 2, Nanos(length) + kMs);
  CHECK_EQ(clock_nanosleep(CLOCK_MONOTONIC, 0, &length, NULL), EINTR);
  CHECK_RANGE(sleep(600), 300, 600);
  CHECK_ERRNO(pause(), EINTR);
  CHECK_ERRNO(poll(NULL, 0, -1), EINTR);
  CHECK_ERRNO(select(0, NULL, NULL, NULL, NULL), EINTR);
  CHECK_ERRNO(epoll_wait(epoll_create1(0), &event, 1, -1), EINTR);
  AlarmEvery(0);
}
