// Default-policy threads spread over the four cores, and share them evenly.

#include "tests/posix/check.h"

static void* Work(void* arg) {
  BurnMs(30);
  return NULL;
}

static int64_t MillisFor(int threads) {
  const int64_t start = Now();
  RunThreads(threads, Work);
  return (Now() - start) / kMs;
}

int main(void) {
  CHECK_EQ(MillisFor(4), 30);
  CHECK_RANGE(MillisFor(8), 60, 63);
  PinTo(0);
  CHECK_EQ(MillisFor(3), 90);
}
