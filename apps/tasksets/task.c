#define _GNU_SOURCE
#include "task.h"

#include <inttypes.h>
#include <semaphore.h>
#include <stdbool.h>
#include <sys/mman.h>

#include "../common/realtime.h"
#include "work.h"

struct Runner {
  struct Task task;
  char name[16];
  enum Kernel kernel;
  pthread_t thread;
  struct Runner* successor;
  struct Workspace space;
  sigset_t signal;
  sem_t semaphore;
  pthread_mutex_t mutex;
  pthread_cond_t condition;
  int queued;  // Under `mutex`.
  int jobs;
  int done;
  int64_t* finish;
};

static struct Runner runners[kMaxTasks];
static pthread_mutex_t locks[kMaxLocks];
static int64_t start, end;
static _Thread_local struct Runner* self;

static int64_t ReleaseTime(const struct Runner* runner, int job) {
  return start + runner->task.offset + job * runner->task.period;
}

static void Release(struct Runner* runner) {
  if (runner->task.release == kBySemaphore) {
    sem_post(&runner->semaphore);
  } else if (runner->task.release == kByCondition) {
    pthread_mutex_lock(&runner->mutex);
    ++runner->queued;
    pthread_mutex_unlock(&runner->mutex);
    pthread_cond_signal(&runner->condition);
  } else {
    pthread_kill(runner->thread, SIGRTMIN);
  }
}

static void DoJob(struct Runner* runner) {
  const struct Task* task = &runner->task;
  Work(&runner->space, runner->kernel, task->work / 2);
  if (task->locked_work > 0) {
    pthread_mutex_lock(&locks[task->lock]);
    Work(&runner->space, runner->kernel, task->locked_work);
    pthread_mutex_unlock(&locks[task->lock]);
  }
  Work(&runner->space, runner->kernel, task->work / 2);
  runner->finish[runner->done++] = Now();
  if (runner->successor != NULL) Release(runner->successor);
}

static void OnSignal(int signal) {
  (void)signal;
  DoJob(self);
}

static void AwaitAndDoJob(struct Runner* runner) {
  static const sigset_t kNoSignals;
  switch (runner->task.release) {
    case kBySleep:
      SleepUntil(ReleaseTime(runner, runner->done));
      break;
    case kBySemaphore:
      sem_wait(&runner->semaphore);
      break;
    case kByCondition:
      pthread_mutex_lock(&runner->mutex);
      while (runner->queued == 0)
        pthread_cond_wait(&runner->condition, &runner->mutex);
      --runner->queued;
      pthread_mutex_unlock(&runner->mutex);
      break;
    case kByTimerWait:
    case kBySignalWait:
      sigwaitinfo(&runner->signal, NULL);
      break;
    case kByTimerHandler:
    case kBySignalHandler:
      sigsuspend(&kNoSignals);
      return;
  }
  DoJob(runner);
}

static void SetPolicy(const struct Task* task) {
  if (task->policy != kDeadline) {
    Pin(pthread_self(), task->core);
    SetPriority(task->policy == kFifo ? SCHED_FIFO : SCHED_RR, task->priority);
    return;
  }
  const int64_t deadline = task->deadline != 0 ? task->deadline : task->period;
  Check(SetDeadline(task->budget, deadline, task->period), "sched_setattr");
}

static void* RunTask(void* argument) {
  struct Runner* runner = self = argument;
  const struct Task* task = &runner->task;
  pthread_setname_np(pthread_self(), runner->name);
  runner->signal = BlockSignal(SIGRTMIN);
  SetPolicy(task);
  const bool timed =
      task->release == kByTimerWait || task->release == kByTimerHandler;
  timer_t timer = NULL;
  if (timed) timer = StartTimer(SIGRTMIN, ReleaseTime(runner, 0), task->period);
  while (runner->done < runner->jobs) AwaitAndDoJob(runner);
  if (timed) timer_delete(timer);
  SleepUntil(end);  // An exit would disturb the last jobs of the others.
  return NULL;
}

static void Prepare(struct Runner* runner, int index, int64_t duration) {
  struct Task* task = &runner->task;
  if (task->release >= kBySemaphore) {
    runner[-1].successor = runner;
    task->period = runner[-1].task.period;
    task->offset = runner[-1].task.offset;
  }
  snprintf(runner->name, sizeof runner->name, "task%d", index);
  runner->kernel = index % kKernelCount;
  runner->space.random = 2463534242U + index;
  runner->jobs = (duration - task->offset + task->period - 1) / task->period;
  runner->finish = calloc(runner->jobs + 1, sizeof *runner->finish);
  Check(runner->finish == NULL ? ENOMEM : 0, "calloc");
  sem_init(&runner->semaphore, 0, 0);
  pthread_mutex_init(&runner->mutex, NULL);
  pthread_cond_init(&runner->condition, NULL);
}

static void PrintTrace(int count) {
  puts("# rtshim-trace: 1");
  for (const struct Runner* runner = runners; runner < runners + count;
       ++runner) {
    printf("# result of %s: %08" PRIx32 "\n", runner->name,
           runner->space.result);
  }
  puts("task,job,release_ns,response_ns");
  for (const struct Runner* runner = runners; runner < runners + count;
       ++runner) {
    for (int job = 0; job < runner->jobs; ++job) {
      const int64_t release = ReleaseTime(runner, job);
      printf("%s,%d,%" PRId64 ",%" PRId64 "\n", runner->name, job,
             release - start, runner->finish[job] - release);
    }
  }
}

void RunTaskSet(const struct TaskSet* set, int only_core, int64_t duration) {
  int count = 0;
  for (int i = 0; i < set->count; ++i) {
    if (only_core != kAllCores && set->tasks[i].core != only_core) continue;
    runners[count].task = set->tasks[i];
    if (only_core != kAllCores) runners[count].task.core = 0;
    Prepare(&runners[count++], i, duration);
  }
  for (int i = 0; i < kMaxLocks; ++i) InitInheritanceMutex(&locks[i]);
  const struct sigaction action = {.sa_handler = OnSignal};
  sigaction(SIGRTMIN, &action, NULL);
  mlockall(MCL_CURRENT | MCL_FUTURE);  // Without the right, page faults show.

  // On a whole second, so that the releases always meet the same ticks.
  start = (Now() / SECOND + 2) * SECOND;
  end = start + duration + SECOND;
  for (int i = 0; i < count; ++i)
    runners[i].thread = StartThread(RunTask, &runners[i]);
  for (int i = 0; i < count; ++i) pthread_join(runners[i].thread, NULL);
  PrintTrace(count);
}
