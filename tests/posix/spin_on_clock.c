// Time passes for a loop that only reads a clock, or only polls a semaphore.

#include "tests/posix/check.h"

static sem_t sem;

static void* Post(void* arg) {
  SleepMs(1);
  sem_post(&sem);
  return NULL;
}

int main(void) {
  const int64_t end = Now() + kMs;
  while (Now() < end);
  sem_init(&sem, 0, 0);
  const pthread_t thread = Spawn(Post, NULL);
  while (sem_trywait(&sem) != 0) CHECK_EQ(errno, EAGAIN);
  Join(thread);
}
