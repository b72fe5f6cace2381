// Small wrappers that the measuring programs share. Times are nanoseconds of
// CLOCK_MONOTONIC. Define _GNU_SOURCE first.

#ifndef RTSHIM_APPS_COMMON_REALTIME_H_
#define RTSHIM_APPS_COMMON_REALTIME_H_

// NOLINTBEGIN(modernize-use-nullptr,google-readability-casting): this is C.

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)

// Ends the program unless `result` is 0. It is an error number, or -1 for
// errno.
static inline void Check(long result, const char* what) {
  if (result == 0) return;
  const int error = result == -1 ? errno : (int)result;
  fprintf(stderr, "%s: %s%s\n", what, strerror(error),
          error == EPERM ? "; real-time priorities need root" : "");
  exit(EXIT_FAILURE);
}

static inline struct timespec ToTimespec(int64_t time) {
  return (struct timespec){time / SECOND, time % SECOND};
}

static inline int64_t Now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * SECOND + now.tv_nsec;
}

static inline void SleepUntil(int64_t time) {
  const struct timespec at = ToTimespec(time);
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &at, NULL);
}

static inline void SetPriority(int policy, int priority) {
  const struct sched_param parameters = {.sched_priority = priority};
  Check(pthread_setschedparam(pthread_self(), policy, &parameters),
        "pthread_setschedparam");
}

static inline void Pin(pthread_t thread, int core) {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(core, &cores);
  Check(pthread_setaffinity_np(thread, sizeof cores, &cores),
        "pthread_setaffinity_np");
}

static inline void Unpin(void) {
  cpu_set_t cores;
  memset(&cores, 0xFF, sizeof cores);
  Check(sched_setaffinity(0, sizeof cores, &cores), "sched_setaffinity");
}

// Makes this thread SCHED_DEADLINE. Gives 0, or -1 with errno.
static inline long SetDeadline(int64_t budget, int64_t deadline,
                               int64_t period) {
  // Linux's struct sched_attr, which glibc does not declare.
  const struct {
    uint32_t size, policy;
    uint64_t flags;
    uint32_t nice, priority;
    int64_t runtime, deadline, period;
  } attributes = {.size = sizeof attributes,
                  .policy = SCHED_DEADLINE,
                  .runtime = budget,
                  .deadline = deadline,
                  .period = period};
  return syscall(SYS_sched_setattr, 0, &attributes, 0);
}

static inline pthread_t StartThread(void* (*function)(void*), void* argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 256 << 10);
  pthread_t thread;
  Check(pthread_create(&thread, &attributes, function, argument),
        "pthread_create");
  pthread_attr_destroy(&attributes);
  return thread;
}

static inline void InitInheritanceMutex(pthread_mutex_t* mutex) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
  Check(pthread_mutex_init(mutex, &attributes), "pthread_mutex_init");
}

// Blocks `signal` in this thread, and gives the set that holds only it.
static inline sigset_t BlockSignal(int signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  pthread_sigmask(SIG_BLOCK, &set, NULL);
  return set;
}

// A timer that sends `signal` to this thread.
static inline timer_t StartTimer(int signal, int64_t first, int64_t period) {
  struct sigevent event = {.sigev_signo = signal,
                           .sigev_notify = SIGEV_THREAD_ID};
  event._sigev_un._tid = gettid();
  timer_t timer;
  Check(timer_create(CLOCK_MONOTONIC, &event, &timer), "timer_create");
  const struct itimerspec times = {ToTimespec(period), ToTimespec(first)};
  Check(timer_settime(timer, TIMER_ABSTIME, &times, NULL), "timer_settime");
  return timer;
}

// NOLINTEND(modernize-use-nullptr,google-readability-casting)

#endif  // RTSHIM_APPS_COMMON_REALTIME_H_
