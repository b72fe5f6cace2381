// Waits of an hour each pass in virtual time, whatever the call.

#include <linux/futex.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/times.h>

#include "tests/posix/check.h"

enum { kHour = 3600, kHourMs = 1000 * kHour };

int main(void) {
  const time_t start = time(NULL);
  struct tms unused;
  const clock_t ticks = times(&unused);
  int fds[2], word = 0;
  struct epoll_event event;
  sem_t sem;
  CHECK_OK(socketpair(AF_UNIX, SOCK_STREAM, 0, fds));
  sem_init(&sem, 0, 0);
  CHECK_WAITS(kHourMs, sleep(kHour), 0);
  CHECK_WAITS(kHourMs, poll(&(struct pollfd){fds[0], POLLIN, 0}, 1, kHourMs),
              0);
  CHECK_WAITS(kHourMs, select(0, NULL, NULL, NULL, &(struct timeval){kHour, 0}),
              0);
  CHECK_WAITS(kHourMs, epoll_wait(epoll_create1(0), &event, 1, kHourMs), 0);
  CHECK_WAITS(kHourMs,
              syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0,
                      &(struct timespec){kHour, 0}),
              -1);
  setsockopt(fds[0], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){kHour, 0},
             sizeof(struct timeval));
  CHECK_WAITS(kHourMs, read(fds[0], &word, 1), -1);
  const struct timespec end = After(CLOCK_REALTIME, kHourMs);
  CHECK_ERRNO(sem_timedwait(&sem, &end), ETIMEDOUT);
  Mask(SIG_BLOCK, SIGALRM);
  alarm(kHour);
  Take(SIGALRM);
  CHECK_RANGE(time(NULL) - start, 8L * kHour, 8L * kHour + 10);
  CHECK_RANGE((times(&unused) - ticks) / sysconf(_SC_CLK_TCK), 8L * kHour,
              8L * kHour + 10);
}
