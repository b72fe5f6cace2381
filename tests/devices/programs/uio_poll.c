// poll, select and epoll see a UIO file, and a masked interrupt stays pending.
//
//| [[interrupts]]
//| name = "a"
//| period = "1 ms"
//| handler = "5 us"
//| auto_mask = true
//| file = "/dev/button"
//? .interrupts.a | .handled == 4 and .lost_at_controller == 1

#include "check.h"
// After _GNU_SOURCE.
#include <poll.h>
#include <sys/epoll.h>

int main(void) {
  const int uio = OpenDevice("/dev/button");
  struct pollfd wanted = {.fd = uio, .events = POLLIN};
  EXPECT_EQ(poll(&wanted, 1, -1), 1);
  EXPECT_US(Elapsed(), 1005);
  EXPECT_EQ(AwaitInterrupt(uio), 1);
  EXPECT_EQ(poll(&wanted, 1, 2), 0);

  const int64_t unmasked = Elapsed();
  EnableInterrupt(uio, 1);
  EXPECT_EQ(AwaitInterrupt(uio), 2);
  EXPECT_US(Elapsed() - unmasked, 5);

  EnableInterrupt(uio, 1);
  fd_set set;
  FD_ZERO(&set);
  FD_SET(uio, &set);
  EXPECT_EQ(select(uio + 1, &set, NULL, NULL, NULL), 1);
  EXPECT_US(Elapsed(), 4005);
  AwaitInterrupt(uio);

  EnableInterrupt(uio, 1);
  const int epoll = epoll_create1(0);
  struct epoll_event event = {.events = EPOLLIN | EPOLLET};
  EXPECT_EQ(epoll_ctl(epoll, EPOLL_CTL_ADD, uio, &event), 0);
  EXPECT_EQ(epoll_wait(epoll, &event, 1, -1), 1);
  EXPECT_US(Elapsed(), 5005);
  return 0;
}
