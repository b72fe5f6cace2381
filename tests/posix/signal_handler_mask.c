// A handler blocks its own signal and sa_mask until it returns.

#include "tests/posix/check.h"

static void Outer(int signo) {
  CHECK(IsBlocked(SIGUSR1));
  Note("(");
  raise(SIGUSR2);
  Mask(SIG_BLOCK, SIGHUP);
  Note(")");
}

int main(void) {
  const struct sigaction action = {.sa_handler = Outer,
                                   .sa_mask = SetOf(SIGUSR2)};
  sigaction(SIGUSR1, &action, NULL);
  Handle(SIGUSR2, NoteSignal, 0);
  CHECK_OK(kill(getpid(), SIGUSR1));
  CHECK_STR(Trace(), "()s");
  CHECK(!IsBlocked(SIGUSR1));
  CHECK(!IsBlocked(SIGHUP));
}
