// C11 threads return results, run once-functions once, and destroy their
// values.

#include <threads.h>

#include "tests/posix/check.h"

static once_flag once = ONCE_FLAG_INIT;
static tss_t key;

static void Initialise(void) {
  thrd_sleep(&(struct timespec){0, kMs}, NULL);
  Note("i");
}

static void Destroy(void* letter) { Note(letter); }

static int Run(void* exits) {
  call_once(&once, Initialise);
  tss_set(key, "d");
  thrd_yield();
  if (exits) thrd_exit(-2);
  return 1;
}

int main(void) {
  thrd_t threads[2];
  int result;
  CHECK_EQ(tss_create(&key, Destroy), thrd_success);
  CHECK_EQ(thrd_create(&threads[0], Run, NULL), thrd_success);
  CHECK_EQ(thrd_create(&threads[1], Run, "exits"), thrd_success);
  CHECK(!thrd_equal(threads[0], thrd_current()));
  for (int i = 0; i < 2; ++i) {
    CHECK_EQ(thrd_join(threads[i], &result), thrd_success);
    CHECK_EQ(result, i ? -2 : 1);
  }
  CHECK_STR(Trace(), "idd");
}
