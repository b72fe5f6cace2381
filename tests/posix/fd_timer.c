// A timerfd blocks until it expires, counts expiries, and can be polled.

#include <poll.h>
#include <sys/timerfd.h>

#include "tests/posix/check.h"

int main(void) {
  const int fd = timerfd_create(CLOCK_MONOTONIC, 0);
  struct pollfd watch = {fd, POLLIN, 0};
  uint64_t count;
  CHECK_EQ(poll(&watch, 1, 0), 0);
  const int64_t start = Now();
  struct itimerspec spec = {Millis(1), Millis(3)};
  CHECK_OK(timerfd_settime(fd, 0, &spec, NULL));
  CHECK_EQ(read(fd, &count, sizeof count), sizeof count);
  CHECK_GE(Now() - start, 3L * kMs);
  SleepMs(5);
  CHECK_EQ(read(fd, &count, sizeof count), sizeof count);
  CHECK_RANGE(count, 4, (Now() - start) / kMs);
  CHECK_EQ(poll(&watch, 1, -1), 1);
  CHECK_ERRNO(read(fd, &count, 4), EINVAL);
  CHECK_OK(timerfd_gettime(fd, &spec));
  CHECK_EQ(Nanos(spec.it_interval), kMs);
  CHECK_OK(timerfd_settime(fd, 0, &(struct itimerspec){0}, NULL));
  CHECK_OK(fcntl(fd, F_SETFL, O_NONBLOCK));
  CHECK_ERRNO(read(fd, &count, sizeof count), EAGAIN);
}
