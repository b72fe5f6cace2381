// system blocks its thread alone: the command waits for another thread.

#include "tests/posix/check.h"

int main(void) {
  int fds[2];
  CHECK_OK(pipe(fds));
  CHECK_EQ(dup2(fds[0], STDIN_FILENO), STDIN_FILENO);
  const pthread_t thread = Spawn(WriteLater, &fds[1]);
  const int status = system("test \"$(head -c 1)\" = x && exit 3");
  CHECK(WIFEXITED(status));
  CHECK_EQ(WEXITSTATUS(status), 3);
  Join(thread);
}
