// work KIND: one thread does one kind of work, while another waits for it in a
// spin.

#define _GNU_SOURCE
#include <rtshim/rtshim.h>
#include <stdatomic.h>
#include <string.h>

#include "apps/common/realtime.h"

static atomic_int done;
char memory[1 << 20];

static void* Work(void* kind) {
  for (int round = 0; round < 20; ++round) {
    if (strcmp(kind, "code") == 0) {
      for (volatile int i = 0; i < 100000; ++i) continue;
    } else if (strcmp(kind, "library") == 0) {
      memset(memory, round, sizeof memory);
    } else {
      rtshim_consume_ns(round % 2 == 0 ? 1000 : 20000000);
    }
    atomic_thread_fence(memory_order_seq_cst);
  }
  done = 1;
  return NULL;
}

int main(int argc, char** argv) {
  const pthread_t worker = StartThread(Work, argv[argc - 1]);
  while (!done) continue;
  return pthread_join(worker, NULL);
}
