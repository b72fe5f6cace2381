// A motor's speed controller: four periodic threads with rate-monotonic
// priorities, which share their state under a priority-inheritance mutex.
//
// It runs for one second and prints each thread's worst response time.

#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { kTaps = 256, kOversampling = 96, kHorizon = 1500, kHistory = 1024 };
static const int64_t kMillisecond = 1000000;
static const int64_t kSecond = 1000000000;
static const double kSetPoint = 3000;  // In revolutions a minute.

static pthread_mutex_t lock;
static struct {
  double voltage;
  double measured_speed;
  double history[kHistory];
  int samples;
  double repetition;
  uint32_t log_checksum;
} shared;

static double MotorStep(double speed, double voltage) {
  return speed + (voltage * 250 - speed) * 0.02;
}

// Samples the motor through a noisy converter, and filters the samples.
static void Sense(void) {
  static double speed, window[kTaps];
  static uint32_t noise = 1, next;
  pthread_mutex_lock(&lock);
  speed = MotorStep(speed, shared.voltage);
  pthread_mutex_unlock(&lock);
  double filtered = 0;
  for (int i = 0; i < kOversampling; ++i) {
    noise = noise * 1664525 + 1013904223;
    window[next++ % kTaps] = speed + (noise >> 24) - 127.5;
    for (int tap = 0; tap < kTaps; ++tap) filtered += window[tap];
  }
  pthread_mutex_lock(&lock);
  shared.measured_speed = filtered / (kTaps * kOversampling);
  shared.history[shared.samples++ % kHistory] = shared.measured_speed;
  pthread_mutex_unlock(&lock);
}

// Predicts the speed for each voltage of 0 to 24 V, and applies the best.
static void Control(void) {
  pthread_mutex_lock(&lock);
  const double start = shared.measured_speed;
  pthread_mutex_unlock(&lock);
  double best = 0, least_cost = -1;
  for (int step = 0; step <= 96; ++step) {
    double speed = start, cost = 0;
    for (int i = 0; i < kHorizon; ++i) {
      speed = MotorStep(speed, step * 0.25);
      cost += (speed - kSetPoint) * (speed - kSetPoint);
    }
    if (least_cost < 0 || cost < least_cost) {
      least_cost = cost;
      best = step * 0.25;
    }
  }
  pthread_mutex_lock(&lock);
  shared.voltage = best;
  pthread_mutex_unlock(&lock);
}

// Looks for an oscillation in the speed, by autocorrelation.
static void Monitor(void) {
  static double error[kHistory];
  pthread_mutex_lock(&lock);
  for (int i = 0; i < kHistory; ++i) error[i] = shared.history[i] - kSetPoint;
  pthread_mutex_unlock(&lock);
  double strongest = 0;
  for (int lag = 1; lag < kHistory; ++lag) {
    double sum = 0;
    for (int i = lag; i < kHistory; ++i) sum += error[i] * error[i - lag];
    if (sum > strongest) strongest = sum;
  }
  pthread_mutex_lock(&lock);
  shared.repetition = strongest;
  pthread_mutex_unlock(&lock);
}

// Checksums the history while it holds the lock, which delays the others.
static void Log(void) {
  pthread_mutex_lock(&lock);
  uint32_t crc = shared.log_checksum;
  for (int i = 0; i < kHistory; ++i) {
    crc ^= (uint32_t)(int32_t)shared.history[i];
    for (int bit = 0; bit < 32; ++bit) crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
  }
  shared.log_checksum = crc;
  pthread_mutex_unlock(&lock);
}

struct Task {
  const char* name;
  void (*job)(void);
  int period_ms;
  int priority;
  pthread_t thread;
  int64_t start;
  int64_t worst_response;
};

static int64_t Now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * kSecond + now.tv_nsec;
}

static void* RunPeriodically(void* argument) {
  struct Task* task = argument;
  pthread_setname_np(pthread_self(), task->name);
  const struct sched_param priority = {.sched_priority = task->priority};
  if (pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority) == EPERM) {
    fprintf(stderr, "%s: no right to a real-time priority\n", task->name);
  }
  for (int64_t release = task->start; release < task->start + kSecond;
       release += task->period_ms * kMillisecond) {
    const struct timespec at = {release / kSecond, release % kSecond};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &at, NULL);
    task->job();
    const int64_t response = Now() - release;
    if (response > task->worst_response) task->worst_response = response;
  }
  return NULL;
}

int main(void) {
  struct Task tasks[] = {
      {.name = "sensor", .job = Sense, .period_ms = 1, .priority = 80},
      {.name = "control", .job = Control, .period_ms = 5, .priority = 70},
      {.name = "monitor", .job = Monitor, .period_ms = 20, .priority = 60},
      {.name = "logger", .job = Log, .period_ms = 33, .priority = 50},
  };
  const struct Task* end = tasks + sizeof tasks / sizeof *tasks;
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
  pthread_mutex_init(&lock, &attributes);

  const int64_t start = Now() + 2 * kMillisecond;
  for (struct Task* task = tasks; task != end; ++task) {
    task->start = start;
    const int error =
        pthread_create(&task->thread, NULL, RunPeriodically, task);
    if (error != 0) {
      fprintf(stderr, "pthread_create: %s\n", strerror(error));
      return EXIT_FAILURE;
    }
  }
  for (struct Task* task = tasks; task != end; ++task) {
    pthread_join(task->thread, NULL);
    printf("%-8s every %2d ms, worst response %8.1f us\n", task->name,
           task->period_ms, task->worst_response / 1e3);
  }
  printf("speed %.0f rpm (set point %.0f), autocorrelation %.3g, log %08x\n",
         shared.measured_speed, kSetPoint, shared.repetition,
         shared.log_checksum);
  return 0;
}
