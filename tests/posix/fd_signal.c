// A signalfd is readable while a signal is pending, and reading takes it.

#include <poll.h>
#include <sys/signalfd.h>

#include "tests/posix/check.h"

int main(void) {
  const sigset_t set = SetOf(SIGRTMIN);
  Mask(SIG_BLOCK, SIGRTMIN);
  const int fd = signalfd(-1, &set, 0);
  struct pollfd watch = {fd, POLLIN, 0};
  struct signalfd_siginfo infos[3];
  Arm(SignalTimer(CLOCK_MONOTONIC, SIGRTMIN, 5), 2, 0);
  CHECK_EQ(read(fd, infos, sizeof infos), sizeof infos[0]);
  CHECK_EQ(infos[0].ssi_signo, SIGRTMIN);
  CHECK_EQ(infos[0].ssi_int, 5);
  CHECK_EQ(poll(&watch, 1, 0), 0);
  for (int i = 0; i < 2; ++i)
    sigqueue(getpid(), SIGRTMIN, (union sigval){.sival_int = i});
  CHECK_EQ(poll(&watch, 1, 0), 1);
  CHECK_EQ(read(fd, infos, sizeof infos), 2 * sizeof infos[0]);
  CHECK_EQ(infos[1].ssi_int, 1);
  CHECK(!IsPending(SIGRTMIN));
}
