// Computes, sleeps and prints in two threads, for a debugger to stop in.

#include "tests/posix/check.h"

static volatile int total;
__attribute__((noinline)) static void Accumulate(int amount) {
  total += amount;
}

static void* Worker(void* arg) {
  BurnMs(20);
  SleepMs(1);
  Accumulate(42);
  return NULL;
}

int main(void) {
  const pthread_t worker = Spawn(Worker, NULL);
  BurnMs(20);
  Join(worker);
  printf("total is %d\n", total);
}
