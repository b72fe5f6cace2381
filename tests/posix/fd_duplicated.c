// A timerfd works through a duplicate, and its number is free after close.

#include <sys/timerfd.h>

#include "tests/posix/check.h"

int main(void) {
  const int fd = timerfd_create(CLOCK_MONOTONIC, 0);
  const int copy = dup(fd);
  CHECK_OK(timerfd_settime(fd, 0, &(struct itimerspec){.it_value = Millis(2)},
                           NULL));
  CHECK_OK(close(fd));
  int fds[2];
  uint64_t count;
  CHECK_OK(pipe(fds));
  CHECK_EQ(fds[0], fd);
  CHECK_EQ(read(copy, &count, sizeof count), sizeof count);
  CHECK_EQ(count, 1);
  WriteLater(&fds[1]);
  CHECK_EQ(read(fds[0], &count, sizeof count), 1);
}
