// A write hands the core to a more urgent reader at once.

#include "tests/posix/check.h"

static int fds[2];

static void* Reader(void* arg) {
  char byte;
  while (read(fds[0], &byte, 1) == 1) Note(&byte);
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  CHECK_OK(pipe(fds));
  const pthread_t reader = SpawnFifo(2, Reader, NULL);
  for (int i = 0; i < 3; ++i) {
    CHECK_EQ(write(fds[1], "r", 1), 1);
    Note("w");
  }
  close(fds[1]);
  Join(reader);
  CHECK_STR(Trace(), "rwrwrw");
}
