// What the programs in this folder share. Each is plain POSIX and exits with 0
// when the behaviour holds. Linux is the oracle: a program that fails there is
// wrong, unless BUILD marks it as simulated only.
//
// A loaded machine must not change a result. So order comes from
// synchronisation or from SCHED_FIFO on one core, never from a sleep's length;
// a wait is checked to be long enough, never to be short; and a signal that has
// to hit a blocking call repeats until it does.

#ifndef RTSHIM_TESTS_POSIX_CHECK_H_
#define RTSHIM_TESTS_POSIX_CHECK_H_

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { kMs = 1000 * 1000, kSecond = 1000 * kMs };
enum { kLongMs = 600 * 1000 };  // A time-out that must never be reached.
enum { kSkipped = 77 };

static inline void CheckRange(const char* file, int line, const char* text,
                              int64_t value, int64_t low, int64_t high) {
  if (value >= low && value <= high) return;
  dprintf(STDERR_FILENO, "%s:%d: %s is %ld, outside [%ld, %ld] (errno: %m)\n",
          file, line, text, value, low, high);
  _exit(1);
}

static inline void CheckEqual(const char* file, int line, const char* text,
                              int64_t value, int64_t expected) {
  CheckRange(file, line, text, value, expected, expected);
}

static inline void CheckString(const char* file, int line, const char* value,
                               const char* expected) {
  if (value != NULL && strcmp(value, expected) == 0) return;
  dprintf(STDERR_FILENO, "%s:%d: got \"%s\", expected \"%s\"\n", file, line,
          value != NULL ? value : "(null)", expected);
  _exit(1);
}

#define CHECK_RANGE(x, low, high) \
  CheckRange(__FILE__, __LINE__, #x, (int64_t)(x), (low), (high))
#define CHECK_EQ(x, y) \
  CheckEqual(__FILE__, __LINE__, #x, (int64_t)(x), (int64_t)(y))
#define CHECK_GE(x, low) \
  CheckRange(__FILE__, __LINE__, #x, (int64_t)(x), (low), INT64_MAX)
#define CHECK(x) CheckEqual(__FILE__, __LINE__, #x, !!(x), 1)
#define CHECK_OK(call) CheckEqual(__FILE__, __LINE__, #call, (call), 0)
#define CHECK_STR(x, y) CheckString(__FILE__, __LINE__, (x), (y))
#define CHECK_ERRNO(call, error) \
  do {                           \
    errno = 0;                   \
    CHECK_EQ(call, -1);          \
    CHECK_EQ(errno, error);      \
  } while (0)

// Time.

static inline int64_t Nanos(struct timespec t) {
  return t.tv_sec * kSecond + t.tv_nsec;
}

static inline struct timespec Timespec(int64_t nanos) {
  struct timespec t = {nanos / kSecond, nanos % kSecond};
  return t;
}

static inline struct timespec Millis(int64_t ms) { return Timespec(ms * kMs); }

static inline int64_t Read(clockid_t clock) {
  struct timespec t;
  CHECK_OK(clock_gettime(clock, &t));
  return Nanos(t);
}

static inline int64_t Now(void) { return Read(CLOCK_MONOTONIC); }

static inline struct timespec After(clockid_t clock, int64_t ms) {
  return Timespec(Read(clock) + ms * kMs);
}

static inline void SleepMs(int64_t ms) {
  struct timespec left = Millis(ms);
  while (nanosleep(&left, &left) != 0) CHECK_EQ(errno, EINTR);
}

// Computes until this thread has used that much more CPU time.
static inline void BurnMs(int64_t ms) {
  const int64_t end = Read(CLOCK_THREAD_CPUTIME_ID) + ms * kMs;
  while (Read(CLOCK_THREAD_CPUTIME_ID) < end) {
    for (volatile int i = 0; i < 5000;) i = i + 1;
  }
}

// Checks that `call` gives `result`, and takes at least `ms` to do so.
#define CHECK_WAITS(ms, call, result)             \
  do {                                            \
    const int64_t began = Now();                  \
    CHECK_EQ(call, result);                       \
    CHECK_GE(Now() - began, (int64_t)(ms) * kMs); \
  } while (0)

// Threads.

typedef void* (*ThreadMain)(void*);

static inline pthread_t Spawn(ThreadMain run, const void* arg) {
  pthread_t thread;
  CHECK_OK(pthread_create(&thread, NULL, run, (void*)arg));
  return thread;
}

static inline void* Join(pthread_t thread) {
  void* result;
  CHECK_OK(pthread_join(thread, &result));
  return result;
}

static inline void RunThreads(int count, ThreadMain run) {
  pthread_t threads[64];
  CHECK_RANGE(count, 1, 64);
  for (intptr_t i = 0; i < count; ++i) threads[i] = Spawn(run, (void*)i);
  for (int i = 0; i < count; ++i) Join(threads[i]);
}

static inline pthread_t SpawnAs(int policy, int priority, ThreadMain run,
                                const void* arg) {
  const struct sched_param param = {priority};
  pthread_attr_t attr;
  pthread_t thread;
  CHECK_OK(pthread_attr_init(&attr));
  CHECK_OK(pthread_attr_setinheritsched(&attr, PTHREAD_EXPLICIT_SCHED));
  CHECK_OK(pthread_attr_setschedpolicy(&attr, policy));
  CHECK_OK(pthread_attr_setschedparam(&attr, &param));
  CHECK_OK(pthread_create(&thread, &attr, run, (void*)arg));
  CHECK_OK(pthread_attr_destroy(&attr));
  return thread;
}

static inline pthread_t SpawnFifo(int priority, ThreadMain run,
                                  const void* arg) {
  return SpawnAs(SCHED_FIFO, priority, run, arg);
}

// Threads that the caller creates afterwards inherit the core.
static inline void PinTo(int core) {
  cpu_set_t set;
  CPU_ZERO(&set);
  CPU_SET(core, &set);
  CHECK_OK(sched_setaffinity(0, sizeof set, &set));
}

// From here on a more urgent thread runs until it blocks before the caller
// goes on. The runner accepts kSkipped from a native run alone.
static inline void FifoOnOneCore(int priority) {
  const struct sched_param param = {priority};
  PinTo(sched_getcpu());
  const int error = pthread_setschedparam(pthread_self(), SCHED_FIFO, &param);
  if (error == EPERM) _exit(kSkipped);
  CHECK_OK(error);
}

static inline void InitMutex(pthread_mutex_t* mutex,
                             int (*set)(pthread_mutexattr_t*, int), int value) {
  pthread_mutexattr_t attr;
  CHECK_OK(pthread_mutexattr_init(&attr));
  CHECK_OK(set(&attr, value));
  CHECK_OK(pthread_mutex_init(mutex, &attr));
  CHECK_OK(pthread_mutexattr_destroy(&attr));
}

// The order of events, one letter each.

static inline char* Trace(void) {
  static char trace[128];
  return trace;
}

static inline void Note(const void* letter) {
  static int length;
  Trace()[__atomic_fetch_add(&length, 1, __ATOMIC_SEQ_CST)] =
      *(const char*)letter;
}

static inline void* NoteAndExit(void* letter) {
  Note(letter);
  return NULL;
}

// Runs five waiters, each of which must block, calls `release`, and checks that
// they woke by priority, and in order of arrival among equals.
static inline void CheckWakeOrder(ThreadMain waiter, void (*release)(void)) {
  const pthread_t threads[] = {
      SpawnFifo(2, waiter, "e"), SpawnFifo(3, waiter, "c"),
      SpawnFifo(4, waiter, "a"), SpawnFifo(3, waiter, "d"),
      SpawnFifo(4, waiter, "b")};
  CHECK_STR(Trace(), "");
  release();
  for (int i = 0; i < 5; ++i) Join(threads[i]);
  CHECK_STR(Trace(), "abcde");
}

// Signals and processes.

static inline sigset_t SetOf(int signo) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signo);
  return set;
}

static inline void Mask(int how, int signo) {
  const sigset_t set = SetOf(signo);
  CHECK_OK(pthread_sigmask(how, &set, NULL));
}

static inline int IsBlocked(int signo) {
  sigset_t set;
  CHECK_OK(pthread_sigmask(SIG_BLOCK, NULL, &set));
  return sigismember(&set, signo);
}

static inline int IsPending(int signo) {
  sigset_t set;
  CHECK_OK(sigpending(&set));
  return sigismember(&set, signo);
}

static inline void Handle(int signo, void (*handler)(int), int flags) {
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_handler = handler;
  action.sa_flags = flags;
  CHECK_OK(sigaction(signo, &action, NULL));
}

static inline void HandleWithInfo(int signo,
                                  void (*handler)(int, siginfo_t*, void*),
                                  int flags) {
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_sigaction = handler;
  action.sa_flags = flags | SA_SIGINFO;
  CHECK_OK(sigaction(signo, &action, NULL));
}

static inline void DoNothing(int signo) { (void)signo; }

static inline void NoteSignal(int signo) {
  (void)signo;
  Note("s");
}

// Takes a blocked signal, waiting for it if need be.
static inline siginfo_t Take(int signo) {
  const sigset_t set = SetOf(signo);
  siginfo_t info;
  CHECK_EQ(sigwaitinfo(&set, &info), signo);
  return info;
}

// Sends SIGALRM with that period; 0 stops it.
static inline void AlarmEvery(int64_t ms) {
  const struct timeval period = {ms / 1000, ms % 1000 * 1000};
  const struct itimerval timer = {period, period};
  CHECK_OK(setitimer(ITIMER_REAL, &timer, NULL));
}

static inline timer_t SignalTimer(clockid_t clock, int signo, int value) {
  struct sigevent event;
  timer_t timer;
  memset(&event, 0, sizeof event);
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = signo;
  event.sigev_value.sival_int = value;
  CHECK_OK(timer_create(clock, &event, &timer));
  return timer;
}

static inline void Arm(timer_t timer, int64_t first_ms, int64_t period_ms) {
  const struct itimerspec spec = {Millis(period_ms), Millis(first_ms)};
  CHECK_OK(timer_settime(timer, 0, &spec, NULL));
}

// The child's exit status, or minus the signal that ended it.
static inline int Reap(pid_t child) {
  int status;
  CHECK_EQ(waitpid(child, &status, 0), child);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

// Writes one byte to the descriptor that `fd` points to, after 5 ms.
static inline void* WriteLater(void* fd) {
  SleepMs(5);
  CHECK_EQ(write(*(int*)fd, "x", 1), 1);
  return NULL;
}

#endif  // RTSHIM_TESTS_POSIX_CHECK_H_
