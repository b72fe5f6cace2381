// delays COST:PERIOD...: periodic threads that only consume time, with
// rate-monotonic priorities if they are given in order of period. Times are in
// microseconds. It runs until it is stopped.

#define _GNU_SOURCE
#include <rtshim/rtshim.h>

#include "apps/common/realtime.h"

struct Task {
  int64_t cost, period;
  int priority;
};

static int64_t start;

static void* RunJobs(void* argument) {
  const struct Task task = *(struct Task*)argument;
  SetPriority(SCHED_FIFO, task.priority);
  for (int64_t release = start;; release += task.period) {
    SleepUntil(release);
    rtshim_consume_ns(task.cost);
  }
}

int main(int argc, char** argv) {
  static struct Task tasks[90];
  start = Now() + MILLISECOND;
  for (int i = 1; i < argc && i < 90; ++i) {
    char* rest;
    tasks[i].cost = strtol(argv[i], &rest, 10) * MICROSECOND;
    tasks[i].period = strtol(rest + 1, NULL, 10) * MICROSECOND;
    tasks[i].priority = 90 - i;
    StartThread(RunJobs, &tasks[i]);
  }
  pthread_exit(NULL);
}
