// FUTEX_WAIT compares, times out, and is woken, through syscall().

#include <linux/futex.h>
#include <sys/syscall.h>

#include "tests/posix/check.h"

static int word;

static long Futex(int op, int value, const struct timespec* limit) {
  return syscall(SYS_futex, &word, op, value, limit, NULL,
                 FUTEX_BITSET_MATCH_ANY);
}

static void* Wait(void* arg) {
  CHECK_OK(Futex(FUTEX_WAIT_PRIVATE, 0, NULL));
  return NULL;
}

int main(void) {
  CHECK_ERRNO(Futex(FUTEX_WAIT_PRIVATE, 1, NULL), EAGAIN);
  CHECK_EQ(Futex(FUTEX_WAKE_PRIVATE, 1, NULL), 0);
  struct timespec limit = Millis(3);
  CHECK_WAITS(3, Futex(FUTEX_WAIT, 0, &limit), -1);
  CHECK_EQ(errno, ETIMEDOUT);
  limit = After(CLOCK_REALTIME, 3);
  CHECK_ERRNO(
      Futex(FUTEX_WAIT_BITSET_PRIVATE | FUTEX_CLOCK_REALTIME, 0, &limit),
      ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(limit));
  const pthread_t thread = Spawn(Wait, NULL);
  while (Futex(FUTEX_WAKE_PRIVATE, 1, NULL) == 0) SleepMs(1);
  Join(thread);
}
