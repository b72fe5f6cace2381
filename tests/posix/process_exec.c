// exec keeps the mask and ignored signals, resets handlers, and threads work.

#include "tests/posix/check.h"

int main(int argc, char** argv) {
  if (argc > 1) {
    CHECK(IsBlocked(SIGUSR1));
    CHECK(!IsBlocked(SIGALRM));
    CHECK(signal(SIGUSR2, SIG_DFL) == SIG_IGN);
    CHECK(signal(SIGHUP, SIG_DFL) == SIG_DFL);
    Join(Spawn(NoteAndExit, "t"));
    BurnMs(5);
    return 9;
  }
  Mask(SIG_BLOCK, SIGUSR1);
  signal(SIGUSR2, SIG_IGN);
  Handle(SIGHUP, DoNothing, 0);
  CHECK_ERRNO(execl("/nonexistent", "none", NULL), ENOENT);
  const pid_t child = fork();
  if (child == 0) _exit(execl(argv[0], argv[0], "again", NULL));
  CHECK_EQ(Reap(child), 9);
}
