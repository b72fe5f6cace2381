// select clears its sets on a time-out, and leaves the time that remains.

#include <sys/select.h>

#include "tests/posix/check.h"

int main(void) {
  int fds[2];
  fd_set set;
  CHECK_OK(pipe(fds));
  FD_ZERO(&set);
  FD_SET(fds[0], &set);
  struct timeval limit = {0, 3000};
  CHECK_WAITS(3, select(fds[0] + 1, &set, NULL, NULL, &limit), 0);
  CHECK(!FD_ISSET(fds[0], &set));
  CHECK_EQ(limit.tv_usec, 0);
  const pthread_t thread = Spawn(WriteLater, &fds[1]);
  FD_SET(fds[0], &set);
  limit.tv_sec = 600;
  CHECK_EQ(select(fds[0] + 1, &set, NULL, NULL, &limit), 1);
  CHECK(FD_ISSET(fds[0], &set));
  CHECK_RANGE(limit.tv_sec, 500, 600);
  Join(thread);
  close(fds[0]);
  CHECK_ERRNO(select(fds[0] + 1, &set, NULL, NULL, NULL), EBADF);
}
