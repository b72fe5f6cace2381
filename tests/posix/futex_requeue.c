// Requeued waiters answer to the second word, and wake by priority.

#include <linux/futex.h>
#include <sys/syscall.h>

#include "tests/posix/check.h"

static int first, second;

static void* Wait(void* letter) {
  CHECK_OK(syscall(SYS_futex, &first, FUTEX_WAIT_PRIVATE, 0, NULL));
  Note(letter);
  return NULL;
}

static void Release(void) {
  CHECK_ERRNO(
      syscall(SYS_futex, &first, FUTEX_CMP_REQUEUE_PRIVATE, 1, 9L, &second, 1),
      EAGAIN);
  CHECK_EQ(
      syscall(SYS_futex, &first, FUTEX_CMP_REQUEUE_PRIVATE, 1, 9L, &second, 0),
      5);
  CHECK_STR(Trace(), "a");
  CHECK_EQ(syscall(SYS_futex, &first, FUTEX_WAKE_PRIVATE, 9), 0);
  for (int i = 0; i < 4; ++i)
    CHECK_EQ(syscall(SYS_futex, &second, FUTEX_WAKE_PRIVATE, 1), 1);
}

int main(void) {
  FifoOnOneCore(1);
  CheckWakeOrder(Wait, Release);
}
