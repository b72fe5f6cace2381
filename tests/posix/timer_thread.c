// SIGEV_THREAD calls a function, which may block, in another thread.

#include "tests/posix/check.h"

static sem_t called;

static void Notify(union sigval value) {
  CHECK_EQ(value.sival_int, 7);
  CHECK(gettid() != getpid());
  SleepMs(1);
  sem_post(&called);
}

int main(void) {
  sem_init(&called, 0, 0);
  struct sigevent event = {.sigev_notify = SIGEV_THREAD,
                           .sigev_notify_function = Notify,
                           .sigev_value.sival_int = 7};
  timer_t timer;
  CHECK_OK(timer_create(CLOCK_MONOTONIC, &event, &timer));
  const int64_t start = Now();
  Arm(timer, 2, 2);
  for (int i = 0; i < 3; ++i) CHECK_OK(sem_wait(&called));
  CHECK_GE(Now() - start, 7L * kMs);
  CHECK_OK(timer_delete(timer));
}
