// A child keeps handlers and the mask, but no timer and no pending signal.

#include "tests/posix/check.h"

int main(void) {
  Handle(SIGUSR1, NoteSignal, 0);
  Mask(SIG_BLOCK, SIGUSR1);
  raise(SIGUSR1);
  alarm(600);
  Arm(SignalTimer(CLOCK_MONOTONIC, SIGUSR1, 0), 1, 1);
  const pid_t child = fork();
  if (child == 0) {
    SleepMs(3);
    CHECK(IsBlocked(SIGUSR1));
    CHECK(!IsPending(SIGUSR1));
    CHECK_EQ(alarm(0), 0);
    Mask(SIG_UNBLOCK, SIGUSR1);
    raise(SIGUSR1);
    CHECK_STR(Trace(), "s");
    _exit(0);
  }
  CHECK_EQ(Reap(child), 0);
}
