// Threads queue for a stream whose lock is held by a blocked reader.

#include "tests/posix/check.h"

static void* ReadLine(void* stream) {
  char line[8];
  CHECK_STR(fgets(line, sizeof line, stream), "xx\n");
  return NULL;
}

int main(void) {
  int fds[2];
  CHECK_OK(pipe(fds));
  FILE* stream = fdopen(fds[0], "r");
  const pthread_t threads[] = {Spawn(ReadLine, stream),
                               Spawn(ReadLine, stream)};
  for (int i = 0; i < 2; ++i) {
    WriteLater(&fds[1]);
    WriteLater(&fds[1]);
    CHECK_EQ(write(fds[1], "\n", 1), 1);
  }
  Join(threads[0]);
  Join(threads[1]);
}
