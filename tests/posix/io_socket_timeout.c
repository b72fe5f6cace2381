// SO_RCVTIMEO and MSG_DONTWAIT end a receive; otherwise it blocks.

#include <sys/socket.h>

#include "tests/posix/check.h"

int main(void) {
  int fds[2];
  char byte;
  CHECK_OK(socketpair(AF_UNIX, SOCK_DGRAM, 0, fds));
  CHECK_ERRNO(recv(fds[0], &byte, 1, MSG_DONTWAIT), EAGAIN);
  const pthread_t thread = Spawn(WriteLater, &fds[1]);
  struct iovec part = {&byte, 1};
  CHECK_EQ(
      recvmsg(fds[0], &(struct msghdr){.msg_iov = &part, .msg_iovlen = 1}, 0),
      1);
  Join(thread);
  const struct timeval limit = {0, 40000};
  CHECK_OK(setsockopt(fds[0], SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit));
  // Linux counts this time-out in ticks, which may lag.
  CHECK_WAITS(10, recv(fds[0], &byte, 1, 0), -1);
  CHECK_EQ(errno, EAGAIN);
}
