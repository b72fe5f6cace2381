// A signal from another process ends a wait, and names its sender.

#include "tests/posix/check.h"

int main(void) {
  Mask(SIG_BLOCK, SIGINT);
  const pid_t child = fork();
  if (child == 0) {
    SleepMs(2);
    _exit(kill(getppid(), SIGINT));
  }
  CHECK_EQ(Take(SIGINT).si_pid, child);
  CHECK_EQ(Reap(child), 0);
}
