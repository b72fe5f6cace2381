// Preempting a thread that lives in malloc and stdio corrupts nothing.

#include <stdatomic.h>

#include "tests/posix/check.h"

static atomic_int stop;
static FILE* sink;

static void Churn(int i) {
  char* text;
  CHECK_GE(asprintf(&text, "%*d", 1 + i % 3000, i), 1);
  CHECK_EQ(atoi(text), i);
  CHECK_GE(fputs(text, sink), 0);
  CHECK_GE(random(), 0);
  free(text);
}

static void* Urgent(void* arg) {
  for (int i = 0; i < 100; ++i) {
    usleep(100);
    Churn(i);
  }
  stop = 1;
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  sink = fopen("/dev/null", "w");
  const pthread_t urgent = SpawnFifo(2, Urgent, NULL);
  for (int i = 0; !stop; ++i) Churn(i);
  Join(urgent);
}
