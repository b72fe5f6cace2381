// A new thread inherits the mask, but not what is pending for its creator.

#include "tests/posix/check.h"

static void* Run(void* arg) {
  CHECK(IsBlocked(SIGUSR1));
  CHECK(!IsPending(SIGUSR1));
  Mask(SIG_UNBLOCK, SIGUSR1);
  return NULL;
}

int main(void) {
  sigset_t all;
  sigfillset(&all);
  CHECK_OK(sigprocmask(SIG_SETMASK, &all, NULL));
  CHECK(!IsBlocked(SIGKILL));
  raise(SIGUSR1);
  Join(Spawn(Run, NULL));
  CHECK(IsBlocked(SIGUSR1));
  CHECK(IsPending(SIGUSR1));
}
