// A mutex excludes, also while its holder yields.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int count;

static void* Run(void* arg) {
  for (int i = 0; i < 200; ++i) {
    CHECK_OK(pthread_mutex_lock(&mutex));
    const int before = count;
    if (i % 20 == 0) sched_yield();
    count = before + 1;
    CHECK_OK(pthread_mutex_unlock(&mutex));
  }
  return NULL;
}

int main(void) {
  RunThreads(6, Run);
  CHECK_EQ(count, 1200);
}
