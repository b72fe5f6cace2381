// Signals that are unblocked together stack up: the last taken runs first.

#include "tests/posix/check.h"

static void Handler(int signo, siginfo_t* info, void* context) {
  Note(info->si_value.sival_ptr);
}

int main(void) {
  sigset_t all, old;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, &old);
  const int signals[] = {SIGRTMIN + 1, SIGRTMIN, SIGRTMIN, SIGUSR1};
  char letters[] = "abcd";
  for (int i = 0; i < 4; ++i) {
    HandleWithInfo(signals[i], Handler, 0);
    CHECK_OK(pthread_sigqueue(pthread_self(), signals[i],
                              (union sigval){.sival_ptr = &letters[i]}));
  }
  sigprocmask(SIG_SETMASK, &old, NULL);
  CHECK_STR(Trace(), "abcd");
}
