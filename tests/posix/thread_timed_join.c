// The try, timed and clock variants of join leave a live thread joinable.

#include "tests/posix/check.h"

static sem_t go;

static void* Run(void* arg) {
  CHECK_OK(sem_wait(&go));
  return arg;
}

int main(void) {
  sem_init(&go, 0, 0);
  const pthread_t thread = Spawn(Run, "done");
  void* result;
  CHECK_EQ(pthread_tryjoin_np(thread, &result), EBUSY);
  struct timespec end = After(CLOCK_REALTIME, 3);
  CHECK_EQ(pthread_timedjoin_np(thread, &result, &end), ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  end = After(CLOCK_MONOTONIC, 3);
  CHECK_EQ(pthread_clockjoin_np(thread, &result, CLOCK_MONOTONIC, &end),
           ETIMEDOUT);
  CHECK_GE(Now(), Nanos(end));
  sem_post(&go);
  end = After(CLOCK_REALTIME, kLongMs);
  CHECK_OK(pthread_timedjoin_np(thread, &result, &end));
  CHECK_STR(result, "done");
}
