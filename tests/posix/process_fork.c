// A child has the forking thread alone, and can start and wait for more.

#include "tests/posix/check.h"

static void* Tick(void* ticks) {
  for (;;) {
    __atomic_fetch_add((int*)ticks, 1, __ATOMIC_RELAXED);
    SleepMs(1);
  }
  return NULL;
}

static void* Fork(void* ticks) {
  const pid_t child = fork();
  if (child == 0) {
    CHECK_EQ(gettid(), getpid());
    const int before = *(volatile int*)ticks;
    CHECK_WAITS(5, usleep(5000), 0);
    CHECK_EQ(*(volatile int*)ticks, before);
    Join(Spawn(NoteAndExit, "c"));
    CHECK_STR(Trace(), "c");
    exit(7);
  }
  CHECK_EQ(Reap(child), 7);
  return NULL;
}

int main(void) {
  static int ticks;
  Spawn(Tick, &ticks);
  Fork(&ticks);
  Join(Spawn(Fork, &ticks));
}
