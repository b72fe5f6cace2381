// sigaction returns the old action, and refuses what Linux refuses.

#include "tests/posix/check.h"

int main(void) {
  struct sigaction action = {.sa_handler = NoteSignal,
                             .sa_mask = SetOf(SIGUSR2),
                             .sa_flags = SA_RESTART},
                   old;
  CHECK_OK(sigaction(SIGUSR1, &action, &old));
  CHECK(old.sa_handler == SIG_DFL);
  CHECK_OK(sigaction(SIGUSR1, NULL, &old));
  CHECK(old.sa_handler == NoteSignal);
  CHECK(old.sa_flags & SA_RESTART);
  CHECK_EQ(sigismember(&old.sa_mask, SIGUSR2), 1);
  CHECK_ERRNO(sigaction(SIGKILL, &action, NULL), EINVAL);
  CHECK_ERRNO(sigaction(SIGSTOP, &action, NULL), EINVAL);
  CHECK_ERRNO(sigaction(SIGRTMAX + 1, &action, NULL), EINVAL);
  CHECK_EQ(pthread_sigmask(42, &action.sa_mask, NULL), EINVAL);
  CHECK_ERRNO(kill(getpid(), -1), EINVAL);
  CHECK_EQ(pthread_kill(pthread_self(), 1000), EINVAL);
  CHECK_OK(kill(getpid(), 0));
  CHECK(signal(SIGUSR1, SIG_IGN) == NoteSignal);
  CHECK_OK(raise(SIGUSR1));
  CHECK_STR(Trace(), "");
}
