// CPU-time clocks count computing, not sleeping, by thread and by process.

#include <sys/resource.h>

#include "tests/posix/check.h"

static pthread_barrier_t barrier;

static void* Run(void* arg) {
  BurnMs(10);
  pthread_barrier_wait(&barrier);
  pthread_barrier_wait(&barrier);
  return NULL;
}

int main(void) {
  const int64_t before = Read(CLOCK_THREAD_CPUTIME_ID);
  SleepMs(100);
  CHECK_RANGE(Read(CLOCK_THREAD_CPUTIME_ID) - before, 0, 50L * kMs);
  pthread_barrier_init(&barrier, NULL, 2);
  const pthread_t thread = Spawn(Run, NULL);
  clockid_t id;
  CHECK_OK(pthread_getcpuclockid(thread, &id));
  pthread_barrier_wait(&barrier);
  CHECK_GE(Read(id), 10L * kMs);
  pthread_barrier_wait(&barrier);
  Join(thread);
  CHECK_OK(clock_getcpuclockid(0, &id));
  CHECK_GE(Read(id), 10L * kMs);
  CHECK_GE(Read(CLOCK_PROCESS_CPUTIME_ID), 10L * kMs);
  CHECK_GE(clock(), CLOCKS_PER_SEC / 100);
  struct rusage usage;
  CHECK_OK(getrusage(RUSAGE_SELF, &usage));
  timeradd(&usage.ru_utime, &usage.ru_stime, &usage.ru_utime);
  CHECK_GE(usage.ru_utime.tv_sec * 1000000 + usage.ru_utime.tv_usec, 9000);
}
