// A long job that fits into the L1D, and a periodic one on the same core that
// sweeps as many KiB as the argument says. Two more threads share a counter and
// the L2. It prints the time of the long job, in nanoseconds.

#define _GNU_SOURCE
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { kLine = 64, kOwnLines = 384, kSweeps = 20, kPeriodNs = 200000 };

static char own[kOwnLines * kLine];
static char swept[1024 * 1024];
static char far[2][400 * 1024];
static int swept_lines;
static atomic_int shared;

__attribute__((noinline)) static void Touch(char* bytes, int lines) {
  for (int i = 0; i < lines; ++i) ++bytes[(size_t)(i * 61 % lines) * kLine];
}

static long Now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000000 + now.tv_nsec;
}

static void* Sweep(void* unused) {
  long release = Now();
  for (int i = 0; i < kSweeps; ++i) {
    release += kPeriodNs;
    const struct timespec time = {release / 1000000000, release % 1000000000};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
    Touch(swept, swept_lines);
  }
  return unused;
}

static void* Share(void* bytes) {
  for (int i = 0; i < 8; ++i) {
    Touch(bytes, sizeof(far[0]) / kLine - atomic_fetch_add(&shared, 1));
  }
  return NULL;
}

static void* Work(void* time) {
  const long start = Now();
  for (int i = 0; i < 1500; ++i) Touch(own, kOwnLines);
  *(long*)time = Now() - start;
  return NULL;
}

static pthread_t Start(void* (*body)(void*), void* argument, int core,
                       int priority) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(core, &cores);
  pthread_attr_setaffinity_np(&attributes, sizeof(cores), &cores);
  pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
  pthread_attr_setschedpolicy(&attributes, SCHED_FIFO);
  pthread_attr_setschedparam(&attributes, &(struct sched_param){priority});
  pthread_t thread;
  if (pthread_create(&thread, &attributes, body, argument) != 0) abort();
  return thread;
}

int main(int argc, char** argv) {
  swept_lines = argc > 1 ? atoi(argv[1]) * 1024 / kLine : 0;
  long time = 0;
  const pthread_t threads[] = {
      Start(Sweep, NULL, 1, 2), Start(Work, &time, 1, 1),
      Start(Share, far[0], 2, 1), Start(Share, far[1], 3, 1)};
  for (int i = 0; i < 4; ++i) pthread_join(threads[i], NULL);
  printf("%ld\n", time);
  return 0;
}
