// A bounded buffer on two condition variables loses nothing.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed[2] = {PTHREAD_COND_INITIALIZER,
                                    PTHREAD_COND_INITIALIZER};
static int items, moved;

static void* Run(void* arg) {
  const int produces = (intptr_t)arg % 2;
  for (int i = 0; i < 100; ++i) {
    pthread_mutex_lock(&mutex);
    while (items == (produces ? 2 : 0))
      CHECK_OK(pthread_cond_wait(&changed[produces], &mutex));
    items += produces ? 1 : -1;
    ++moved;
    CHECK_RANGE(items, 0, 2);
    CHECK_OK(pthread_cond_signal(&changed[!produces]));
    pthread_mutex_unlock(&mutex);
  }
  return NULL;
}

int main(void) {
  RunThreads(6, Run);
  CHECK_EQ(items, 0);
  CHECK_EQ(moved, 600);
}
