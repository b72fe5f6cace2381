// A home-made ticket lock works with more threads than cores.

#include <stdatomic.h>

#include "tests/posix/check.h"

static atomic_int next, serving;
static int count;

static void* Run(void* arg) {
  for (int i = 0; i < 2; ++i) {
    const int ticket = atomic_fetch_add(&next, 1);
    while (atomic_load_explicit(&serving, memory_order_acquire) != ticket)
      __builtin_ia32_pause();
    const int before = count;
    usleep(100);
    count = before + 1;
    atomic_store_explicit(&serving, ticket + 1, memory_order_release);
  }
  return NULL;
}

int main(void) {
  RunThreads(6, Run);
  CHECK_EQ(count, 12);
}
