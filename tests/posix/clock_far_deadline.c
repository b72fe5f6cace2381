// The largest deadline means never; it does not wrap round into the past.

#include "tests/posix/check.h"

static sem_t sem;

static void* Sleep(void* arg) {
  nanosleep(&(struct timespec){INT64_MAX, 0}, NULL);
  abort();
}

static void* Post(void* arg) {
  SleepMs(3);
  sem_post(&sem);
  return NULL;
}

int main(void) {
  sem_init(&sem, 0, 0);
  Spawn(Sleep, NULL);
  const pthread_t poster = Spawn(Post, NULL);
  CHECK_OK(sem_timedwait(&sem, &(struct timespec){INT64_MAX, kSecond - 1}));
  Join(poster);
}
