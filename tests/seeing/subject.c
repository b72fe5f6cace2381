// subject NAME [crash|close|fork]: a thread of that name misses its deadline
// behind the main thread, which holds their lock for too long. With "fast",
// instead, it runs a job every 10 us for ever.

#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t bus = PTHREAD_MUTEX_INITIALIZER;
static long period = 1000000;
static long jobs = 10;
static struct timespec start;

static void SleepUntil(long nanoseconds) {
  const struct timespec time = {start.tv_sec + 1 + nanoseconds / 1000000000,
                                nanoseconds % 1000000000};
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

static void* RunJobs(void* name) {
  pthread_setname_np(pthread_self(), name);
  for (long job = 0; job != jobs; ++job) {
    SleepUntil(job * period);
    pthread_mutex_lock(&bus);
    for (volatile int i = 0; i < 100; ++i) continue;
    pthread_mutex_unlock(&bus);
  }
  return NULL;
}

int main(int argc, char** argv) {
  clock_gettime(CLOCK_MONOTONIC, &start);
  const char* mode = argc > 2 ? argv[2] : "";
  if (strcmp(mode, "fast") == 0) {
    period = 10000;
    jobs = -1;
    RunJobs(argv[1]);
  }
  pthread_t thread;
  pthread_create(&thread, NULL, RunJobs, argv[1]);
  SleepUntil(3500000);
  pthread_mutex_lock(&bus);
  usleep(1800);
  pthread_mutex_unlock(&bus);
  pthread_join(thread, NULL);
  if (strcmp(mode, "crash") == 0) raise(SIGSEGV);
  if (strcmp(mode, "close") == 0) {
    const int own = open("own.txt", O_WRONLY | O_CREAT, 0666);
    for (int file = own + 1; file < 1020; ++file) dup2(own, file);
  }
  if (strcmp(mode, "fork") == 0) {
    jobs = 1000;
    if (fork() == 0) RunJobs("child");
    wait(NULL);
  }
  return 0;
}
