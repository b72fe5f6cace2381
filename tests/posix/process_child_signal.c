// A parent can signal a waiting child, and hears of its end by SIGCHLD.

#include "tests/posix/check.h"

int main(void) {
  Mask(SIG_BLOCK, SIGCHLD);
  Mask(SIG_BLOCK, SIGUSR1);
  const pid_t child = fork();
  if (child == 0) _exit(Take(SIGUSR1).si_value.sival_int);
  CHECK_EQ(waitpid(child, NULL, WNOHANG), 0);
  CHECK_OK(sigqueue(child, SIGUSR1, (union sigval){.sival_int = 6}));
  const siginfo_t info = Take(SIGCHLD);
  CHECK_EQ(info.si_pid, child);
  CHECK_EQ(info.si_code, CLD_EXITED);
  CHECK_EQ(info.si_status, 6);
  CHECK_EQ(Reap(child), 6);
  CHECK_ERRNO(wait(NULL), ECHILD);
}
