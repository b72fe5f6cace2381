// poll times out, wakes for data, and reports hang-ups and bad descriptors.

#include <poll.h>

#include "tests/posix/check.h"

int main(void) {
  int fds[2];
  CHECK_OK(pipe(fds));
  struct pollfd watch[] = {{fds[0], POLLIN, 0}, {-1, POLLIN, 0}};
  CHECK_WAITS(3, poll(watch, 2, 3), 0);
  const pthread_t thread = Spawn(WriteLater, &fds[1]);
  CHECK_EQ(poll(watch, 2, kLongMs), 1);
  CHECK_EQ(watch[0].revents, POLLIN);
  Join(thread);
  close(fds[1]);
  watch[1].fd = fds[1];
  CHECK_EQ(poll(watch, 2, -1), 2);
  CHECK_EQ(watch[0].revents, POLLIN | POLLHUP);
  CHECK_EQ(watch[1].revents, POLLNVAL);
}
