// FUTEX_LOCK_PI marks the word, lends priority, and hands the lock over.

#include <linux/futex.h>
#include <sys/syscall.h>

#include "tests/posix/check.h"

static volatile unsigned word;

static void* High(void* arg) {
  CHECK_OK(syscall(SYS_futex, &word, FUTEX_LOCK_PI_PRIVATE, 0, NULL));
  CHECK_EQ(word & FUTEX_TID_MASK, gettid());
  Note("h");
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  word = gettid();
  const pthread_t high = SpawnFifo(3, High, NULL);
  const pthread_t medium = SpawnFifo(2, NoteAndExit, "m");
  CHECK(word & FUTEX_WAITERS);
  Note("l");
  CHECK_OK(syscall(SYS_futex, &word, FUTEX_UNLOCK_PI_PRIVATE));
  CHECK_STR(Trace(), "lhm");
  Join(high);
  Join(medium);
}
