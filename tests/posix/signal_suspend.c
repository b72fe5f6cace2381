// sigsuspend, ppoll and pselect swap the mask for the wait alone.

#include <poll.h>
#include <sys/select.h>

#include "tests/posix/check.h"

int main(void) {
  sigset_t none;
  sigemptyset(&none);
  Handle(SIGUSR1, NoteSignal, SA_RESTART);
  Mask(SIG_BLOCK, SIGUSR1);
  Arm(SignalTimer(CLOCK_MONOTONIC, SIGUSR1, 0), 2, 0);
  CHECK_ERRNO(sigsuspend(&none), EINTR);
  CHECK_STR(Trace(), "s");
  raise(SIGUSR1);
  CHECK_STR(Trace(), "s");
  CHECK_ERRNO(ppoll(NULL, 0, NULL, &none), EINTR);
  raise(SIGUSR1);
  CHECK_ERRNO(pselect(0, NULL, NULL, NULL, NULL, &none), EINTR);
  CHECK_STR(Trace(), "sss");
  CHECK(IsBlocked(SIGUSR1));
}
