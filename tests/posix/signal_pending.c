// A blocked standard signal is pending once, until it is unblocked or ignored.

#include "tests/posix/check.h"

int main(void) {
  Handle(SIGUSR1, NoteSignal, 0);
  Mask(SIG_BLOCK, SIGUSR1);
  raise(SIGUSR1);
  raise(SIGUSR1);
  CHECK(IsPending(SIGUSR1));
  CHECK_STR(Trace(), "");
  Mask(SIG_UNBLOCK, SIGUSR1);
  CHECK_STR(Trace(), "s");
  Mask(SIG_BLOCK, SIGUSR1);
  raise(SIGUSR1);
  signal(SIGUSR1, SIG_IGN);
  CHECK(!IsPending(SIGUSR1));
  raise(SIGUSR1);
  CHECK(IsPending(SIGUSR1));
}
