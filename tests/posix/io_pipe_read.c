// A read blocks its thread alone, and the pipe stays a blocking one.

#include <sys/uio.h>

#include "tests/posix/check.h"

static int fds[2];

static void* WriteThenClose(void* arg) {
  WriteLater(&fds[1]);
  SleepMs(2);
  close(fds[1]);
  return NULL;
}

int main(void) {
  char buffer[8];
  CHECK_OK(pipe(fds));
  const pthread_t thread = Spawn(WriteThenClose, NULL);
  CHECK_EQ(read(fds[0], buffer, sizeof buffer), 1);
  CHECK_EQ(readv(fds[0], &(struct iovec){buffer, sizeof buffer}, 1), 0);
  Join(thread);
  CHECK_EQ(fcntl(fds[0], F_GETFL) & O_NONBLOCK, 0);
  CHECK_ERRNO(read(fds[1], buffer, 1), EBADF);
  CHECK_OK(pipe2(fds, O_NONBLOCK));
  CHECK_ERRNO(read(fds[0], buffer, 1), EAGAIN);
}
