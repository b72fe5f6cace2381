// An urgent thread takes the core from an empty endless loop.

#include "tests/posix/check.h"

static void* Urgent(void* arg) {
  for (int i = 0; i < 5; ++i) CHECK_WAITS(1, usleep(1000), 0);
  exit(0);
}

int main(void) {
  FifoOnOneCore(1);
  SpawnFifo(2, Urgent, NULL);
  for (;;);
}
