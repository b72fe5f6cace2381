// An eventfd blocks its reader alone, and sums or counts down.

#include <sys/eventfd.h>

#include "tests/posix/check.h"

static void* Add(void* fd) {
  SleepMs(2);
  CHECK_OK(eventfd_write(*(int*)fd, 3));
  return NULL;
}

int main(void) {
  int fd = eventfd(0, 0);
  eventfd_t value;
  const pthread_t thread = Spawn(Add, &fd);
  CHECK_OK(eventfd_read(fd, &value));
  CHECK_EQ(value, 3);
  Join(thread);
  fd = eventfd(2, EFD_SEMAPHORE | EFD_NONBLOCK);
  for (int i = 0; i < 2; ++i) {
    CHECK_OK(eventfd_read(fd, &value));
    CHECK_EQ(value, 1);
  }
  CHECK_ERRNO(eventfd_read(fd, &value), EAGAIN);
}
