// SIGPIPE goes to the writer before its write returns.

#include "tests/posix/check.h"

static __thread const char* name = "m";

static void Handler(int signo) { Note(name); }

static void* Write(void* fd) {
  name = "w";
  CHECK_ERRNO(write(*(int*)fd, "x", 1), EPIPE);
  CHECK_STR(Trace(), "w");
  return NULL;
}

int main(void) {
  int fds[2];
  CHECK_OK(pipe(fds));
  close(fds[0]);
  Handle(SIGPIPE, Handler, 0);
  Join(Spawn(Write, &fds[1]));
}
