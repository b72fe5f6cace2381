// errno, __thread and the rounding mode stay with a thread across switches.

#include <fenv.h>

#include "tests/posix/check.h"

static __thread volatile int mine = 7;
static pthread_barrier_t barrier;

static void* Run(void* arg) {
  const int id = (int)(intptr_t)arg;
  const int rounding = id % 2 ? FE_UPWARD : FE_DOWNWARD;
  CHECK_EQ(mine, 7);
  fesetround(rounding);
  for (int i = 0; i < 5; ++i) {
    mine = id + i;
    errno = 1000 + id;
    sched_yield();
    BurnMs(1);
    CHECK_EQ(*(volatile int*)&errno, 1000 + id);
    pthread_barrier_wait(&barrier);
    CHECK_EQ(mine, id + i);
    CHECK_EQ(fegetround(), rounding);
  }
  return NULL;
}

int main(void) {
  PinTo(sched_getcpu());
  pthread_barrier_init(&barrier, NULL, 3);
  RunThreads(3, Run);
  // New threads start afresh, whatever they reuse.
  RunThreads(3, Run);
  CHECK_EQ(mine, 7);
}
