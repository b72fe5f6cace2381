// No thread passes early, and each round has one serial thread.

#include <stdatomic.h>

#include "tests/posix/check.h"

static pthread_barrier_t barrier;
static atomic_int arrived, serial;

static void* Run(void* arg) {
  for (int round = 1; round <= 20; ++round) {
    ++arrived;
    const int result = pthread_barrier_wait(&barrier);
    if (result == PTHREAD_BARRIER_SERIAL_THREAD) {
      ++serial;
    } else {
      CHECK_OK(result);
    }
    CHECK_GE(arrived, 6L * round);
  }
  return NULL;
}

int main(void) {
  CHECK_EQ(pthread_barrier_init(&barrier, NULL, 0), EINVAL);
  CHECK_OK(pthread_barrier_init(&barrier, NULL, 6));
  RunThreads(6, Run);
  CHECK_EQ(serial, 20);
  CHECK_OK(pthread_barrier_destroy(&barrier));
}
