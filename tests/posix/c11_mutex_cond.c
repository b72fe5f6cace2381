// C11 mutexes and condition variables block, time out and wake.

#include <threads.h>

#include "tests/posix/check.h"

static mtx_t mutex;
static cnd_t cond;
static int ready;

static int Contend(void* arg) {
  CHECK_EQ(mtx_trylock(&mutex), thrd_busy);
  const struct timespec end = After(CLOCK_REALTIME, 2);
  CHECK_EQ(mtx_timedlock(&mutex, &end), thrd_timedout);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  return 0;
}

static int Announce(void* arg) {
  mtx_lock(&mutex);
  ready = 1;
  cnd_signal(&cond);
  return mtx_unlock(&mutex);
}

int main(void) {
  thrd_t thread;
  CHECK_EQ(mtx_init(&mutex, mtx_timed), thrd_success);
  CHECK_EQ(cnd_init(&cond), thrd_success);
  mtx_lock(&mutex);
  const struct timespec end = After(CLOCK_REALTIME, 2);
  CHECK_EQ(cnd_timedwait(&cond, &mutex, &end), thrd_timedout);
  thrd_create(&thread, Contend, NULL);
  thrd_join(thread, NULL);
  thrd_create(&thread, Announce, NULL);
  while (!ready) CHECK_EQ(cnd_wait(&cond, &mutex), thrd_success);
  CHECK_EQ(thrd_join(thread, NULL), thrd_success);
}
