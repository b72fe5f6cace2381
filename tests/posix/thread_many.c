// Hundreds of threads live at once, and each runs once.

#include "tests/posix/check.h"

enum { kThreads = 300 };
static pthread_barrier_t barrier;

static void* Run(void* arg) {
  pthread_barrier_wait(&barrier);
  return arg;
}

int main(void) {
  pthread_t threads[kThreads];
  pthread_barrier_init(&barrier, NULL, kThreads);
  for (intptr_t i = 0; i < kThreads; ++i) threads[i] = Spawn(Run, (void*)i);
  for (int i = 0; i < kThreads; ++i) CHECK_EQ(Join(threads[i]), i);
}
