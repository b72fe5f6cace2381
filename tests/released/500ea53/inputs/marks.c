// marks [deadlock|signal|status]: uses all of rtshim.h, and prints a job trace.

#define _GNU_SOURCE
#include <pthread.h>
#include <rtshim/rtshim.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Alignas(64) volatile int neighbours[2];

static long Now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000000 + now.tv_nsec;
}

static void* Marked(void* unused) {
  for (int job = 0; job < 3; ++job) {
    const long release = Now();
    rtshim_job_begin(job == 2 ? 100000 : 900000);
    pthread_mutex_lock(&lock);
    rtshim_region_begin("work");
    rtshim_consume_ns(200000);
    rtshim_consume_cycles(100000);
    rtshim_region_end();
    pthread_mutex_unlock(&lock);
    rtshim_job_end();
    printf("marked,%d,%ld\n", job, Now() - release);
    for (int i = 0; i < 2000; ++i) ++neighbours[0];
  }
  return unused;
}

static void* Periodic(void* unused) {
  long release = Now();
  for (int job = 0; job < 3; ++job) {
    release += 400000;
    const struct timespec when = {release / 1000000000, release % 1000000000};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
    for (int i = 0; i < 40000; ++i) ++neighbours[1];
    if (job > 0) continue;
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
  }
  return unused;
}

int main(int argc, char** argv) {
  const char* ending = argc > 1 ? argv[1] : "";
  if (strcmp(ending, "status") == 0) return 7;
  if (strcmp(ending, "signal") == 0) raise(SIGTERM);
  while (strcmp(ending, "deadlock") == 0) pthread_mutex_lock(&lock);

  puts("# rtshim-trace: 1\ntask,job,response_ns");
  pthread_t marked, periodic;
  pthread_create(&marked, NULL, Marked, NULL);
  pthread_create(&periodic, NULL, Periodic, NULL);
  pthread_join(marked, NULL);
  pthread_join(periodic, NULL);
  return getpagesize() == 0;
}
