// A futex issued by the syscall instruction meets one issued through libc.

#include <linux/futex.h>
#include <sys/syscall.h>

#include "tests/posix/check.h"

static int word;

static long Futex(long op, long value, const struct timespec* limit) {
  register const struct timespec* r10 __asm__("r10") = limit;
  long result = SYS_futex;
  __asm__ volatile("syscall"
                   : "+a"(result)
                   : "D"(&word), "S"(op), "d"(value), "r"(r10)
                   : "rcx", "r11", "memory");
  return result;
}

static void* Wait(void* arg) {
  CHECK_OK(Futex(FUTEX_WAIT_PRIVATE, 0, NULL));
  return NULL;
}

int main(void) {
  CHECK_EQ(Futex(FUTEX_WAIT_PRIVATE, 1, NULL), -EAGAIN);
  const struct timespec limit = Millis(3);
  CHECK_WAITS(3, Futex(FUTEX_WAIT_PRIVATE, 0, &limit), -ETIMEDOUT);
  pthread_t thread = Spawn(Wait, NULL);
  while (Futex(FUTEX_WAKE_PRIVATE, 1, NULL) == 0) SleepMs(1);
  Join(thread);
  thread = Spawn(Wait, NULL);
  while (syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 1) == 0) SleepMs(1);
  Join(thread);
}
