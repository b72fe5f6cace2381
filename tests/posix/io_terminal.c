// A read from a terminal waits for a whole line, and blocks its thread alone.

#include <pty.h>

#include "tests/posix/check.h"

static void* Type(void* fd) {
  WriteLater(fd);
  SleepMs(2);
  CHECK_EQ(write(*(int*)fd, "\n", 1), 1);
  return NULL;
}

int main(void) {
  int keyboard, terminal;
  char line[8] = "";
  CHECK_OK(openpty(&keyboard, &terminal, NULL, NULL, NULL));
  const pthread_t thread = Spawn(Type, &keyboard);
  CHECK_EQ(read(terminal, line, sizeof line), 2);
  CHECK_STR(line, "x\n");
  Join(thread);
}
