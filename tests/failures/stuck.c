// Blocks for ever in the way that its argument names, with output unflushed.

#include "tests/posix/check.h"

static pthread_mutex_t left_fork = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t right_fork = PTHREAD_MUTEX_INITIALIZER;
static pthread_barrier_t both_hold_one;
__attribute__((noinline)) static void TakeLeftThenRight(void) {
  CHECK_OK(pthread_mutex_lock(&left_fork));
  pthread_barrier_wait(&both_hold_one);
  CHECK_OK(pthread_mutex_lock(&right_fork));
}
__attribute__((noinline)) static void TakeRightThenLeft(void) {
  CHECK_OK(pthread_mutex_lock(&right_fork));
  pthread_barrier_wait(&both_hold_one);
  CHECK_OK(pthread_mutex_lock(&left_fork));
}

static void* Dine(void* second) {
  pthread_setname_np(pthread_self(), second ? "kant" : "plato");
  if (second) {
    TakeRightThenLeft();
  } else {
    TakeLeftThenRight();
  }
  return NULL;
}
__attribute__((noinline)) static void WaitForLostSignal(void) {
  static pthread_cond_t cond = PTHREAD_COND_INITIALIZER;
  pthread_mutex_lock(&left_fork);
  CHECK_OK(pthread_cond_wait(&cond, &left_fork));
}
__attribute__((noinline)) static void WaitForMissingPost(void) {
  sem_t sem;
  sem_init(&sem, 0, 0);
  CHECK_OK(sem_wait(&sem));
}
__attribute__((noinline)) static void LockTwice(void) {
  CHECK_OK(pthread_mutex_lock(&left_fork));
  CHECK_OK(pthread_mutex_lock(&left_fork));
}

int main(int argc, char** argv) {
  CHECK_EQ(argc, 2);
  printf("still in the buffer");
  pthread_barrier_init(&both_hold_one, NULL, 2);
  if (strcmp(argv[1], "cycle") == 0) RunThreads(2, Dine);
  if (strcmp(argv[1], "cond") == 0) WaitForLostSignal();
  if (strcmp(argv[1], "semaphore") == 0) WaitForMissingPost();
  if (strcmp(argv[1], "self") == 0) LockTwice();
  return 1;
}
