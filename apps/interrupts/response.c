// Six interrupt-driven tasks on one core, after table 5.2 of Razaghi (2014).
//
// Interrupt N arrives as SIGRTMIN+N at the thread taskN. The signal's handler
// posts a semaphore, and the task does a job. The output is a trace of the
// response times, from each interrupt to the end of its job.
//
// The interrupts come from the target (identical.toml, mixed.toml). With
// --timers they come from POSIX timers instead, as on a Linux without the
// devices.

#define _GNU_SOURCE
#include <inttypes.h>
#include <semaphore.h>
#include <stdbool.h>
#include <sys/mman.h>

#include "../common/realtime.h"
#include "../tasksets/work.h"

enum { kTasks = 6, kMostJobs = 1000 };
static const int64_t kDuration = 2 * SECOND;

// From the least urgent to the most.
static const int kMixedPeriodsMs[kTasks] = {15, 12, 11, 8, 7, 5};
static const int kWorkUs[kTasks] = {1500, 1200, 1100, 800, 700, 500};

static struct Task {
  char name[8];
  int64_t period;
  int jobs;
  sem_t arrived;
  struct Workspace space;
  int64_t finish[kMostJobs];
} tasks[kTasks];

static int64_t start;
static int first_signal;
static bool use_timers;

static void OnInterrupt(int signal) {
  sem_post(&tasks[signal - first_signal].arrived);
}

static void* RunTask(void* argument) {
  struct Task* task = argument;
  const int index = (int)(task - tasks);
  pthread_setname_np(pthread_self(), task->name);
  Pin(pthread_self(), 0);
  SetPriority(SCHED_FIFO, 10 + index);
  timer_t timer = NULL;
  if (use_timers) timer = StartTimer(first_signal + index, start, task->period);
  for (int job = 0; job < task->jobs; ++job) {
    while (sem_wait(&task->arrived) != 0) {
    }
    Work(&task->space, index % kKernelCount, kWorkUs[index] * MICROSECOND);
    task->finish[job] = Now();
  }
  if (use_timers) timer_delete(timer);
  SleepUntil(start + kDuration + SECOND);  // An exit would disturb the others.
  return NULL;
}

static void PrintTrace(void) {
  puts("# rtshim-trace: 1");
  for (const struct Task* task = tasks; task < tasks + kTasks; ++task) {
    printf("# result of %s: %08" PRIx32 "\n", task->name, task->space.result);
  }
  puts("task,job,release_ns,response_ns");
  for (const struct Task* task = tasks; task < tasks + kTasks; ++task) {
    for (int job = 0; job < task->jobs; ++job) {
      const int64_t release = job * task->period;
      printf("%s,%d,%" PRId64 ",%" PRId64 "\n", task->name, job, release,
             task->finish[job] - start - release);
    }
  }
}

int main(int argc, char** argv) {
  const bool mixed = argc > 1 && strcmp(argv[1], "mixed") == 0;
  use_timers = argc == 3 && strcmp(argv[2], "--timers") == 0;
  if (argc != 2 + use_timers || (!mixed && strcmp(argv[1], "identical") != 0)) {
    fputs("usage: response identical|mixed [--timers]\n", stderr);
    return 2;
  }
  mlockall(MCL_CURRENT | MCL_FUTURE);
  first_signal = SIGRTMIN + 1;
  start = (Now() / SECOND + 2) * SECOND;
  pthread_t threads[kTasks];
  for (int i = 0; i < kTasks; ++i) {
    struct Task* task = &tasks[i];
    snprintf(task->name, sizeof task->name, "task%d", i + 1);
    task->period = (mixed ? kMixedPeriodsMs[i] : 10) * MILLISECOND;
    task->jobs = (int)((kDuration + task->period - 1) / task->period);
    task->space.random = 88172645U + i;
    sem_init(&task->arrived, 0, 0);
    const struct sigaction action = {.sa_handler = OnInterrupt};
    sigaction(first_signal + i, &action, NULL);
    threads[i] = StartThread(RunTask, task);
  }
  for (int i = 0; i < kTasks; ++i) pthread_join(threads[i], NULL);
  PrintTrace();
  return 0;
}
