// One epoll set serves an edge-triggered pipe and a level-triggered timer.

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include "tests/posix/check.h"

int main(void) {
  int fds[2];
  CHECK_OK(pipe(fds));
  const int set = epoll_create1(0), timer = timerfd_create(CLOCK_MONOTONIC, 0);
  struct epoll_event event;
  CHECK_OK(epoll_ctl(set, EPOLL_CTL_ADD, fds[0],
                     &(struct epoll_event){EPOLLIN | EPOLLET, {.u32 = 1}}));
  CHECK_OK(epoll_ctl(set, EPOLL_CTL_ADD, timer,
                     &(struct epoll_event){EPOLLIN, {.u32 = 2}}));
  const pthread_t thread = Spawn(WriteLater, &fds[1]);
  CHECK_EQ(epoll_wait(set, &event, 1, -1), 1);
  CHECK_EQ(event.data.u32, 1);
  Join(thread);
  CHECK_WAITS(3, epoll_wait(set, &event, 1, 3), 0);
  timerfd_settime(timer, 0, &(struct itimerspec){.it_value = Millis(2)}, NULL);
  for (int i = 0; i < 2; ++i) {
    CHECK_EQ(epoll_wait(set, &event, 1, kLongMs), 1);
    CHECK_EQ(event.data.u32, 2);
  }
}
