// A write larger than a pipe or socket holds blocks until all of it is taken.

#include <sys/socket.h>

#include "tests/posix/check.h"

static char data[1 << 20];

static void* Write(void* fd) {
  CHECK_EQ(write(*(int*)fd, data, sizeof data), sizeof data);
  close(*(int*)fd);
  return NULL;
}

static void Transfer(int fds[2]) {
  const pthread_t thread = Spawn(Write, &fds[1]);
  char buffer[10000];
  size_t total = 0;
  for (ssize_t n; (n = read(fds[0], buffer, sizeof buffer)) > 0; total += n)
    CHECK_OK(memcmp(buffer, data + total, n));
  CHECK_EQ(total, sizeof data);
  Join(thread);
}

int main(void) {
  for (size_t i = 0; i < sizeof data; ++i) data[i] = (char)(i % 127);
  int fds[2];
  CHECK_OK(pipe(fds));
  Transfer(fds);
  CHECK_OK(socketpair(AF_UNIX, SOCK_STREAM, 0, fds));
  Transfer(fds);
}
