// Every catchable signal is the program's, and arrives before raise returns.

#include "tests/posix/check.h"

static volatile sig_atomic_t last;

static void Record(int signo) { last = signo; }

int main(void) {
  for (int signo = 1; signo <= SIGRTMAX; ++signo) {
    if (signo == SIGKILL || signo == SIGSTOP ||
        (signo > SIGSYS && signo < SIGRTMIN))
      continue;
    Handle(signo, Record, 0);
    CHECK_OK(raise(signo));
    CHECK_EQ(last, signo);
  }
  last = 0;
  Join(Spawn(NoteAndExit, "t"));
  BurnMs(20);
  CHECK_EQ(last, 0);
}
