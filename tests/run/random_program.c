// random_program SEED: race-free threads that do a seeded mix of work, locking,
// sleeping, allocating, printing and signalling. All that they print depends on
// the order in which they did those.

#define _GNU_SOURCE
#include <math.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "apps/common/realtime.h"

enum { kMostThreads = 8, kPhases = 5, kStepsInPhase = 12 };

static pthread_mutex_t mutex;
static pthread_barrier_t barrier;
static pthread_t threads[kMostThreads];
static sem_t tokens;
static atomic_uint counter;
static uint64_t history;  // Under the mutex.
static unsigned seed;
static int thread_count;
static _Thread_local volatile sig_atomic_t signals;

static void CountSignal(int number) { signals = signals + number; }

static uint64_t Churn(uint64_t value, int rounds) {
  for (int i = 0; i < rounds; ++i)
    value = value * 6364136223846793005U + (value >> 33);
  return value;
}

static int Compare(const void* a, const void* b) {
  return (int)(Churn(*(const uint64_t*)a, 300) >> 40) -
         (int)(Churn(*(const uint64_t*)b, 300) >> 40);
}

static uint64_t Step(long id, uint64_t value, unsigned* dice) {
  value = Churn(value, 1 << rand_r(dice) % 20);
  switch (rand_r(dice) % 11) {
    case 0:
      pthread_mutex_lock(&mutex);
      value = history = Churn(history + value, rand_r(dice) % 50000);
      pthread_mutex_unlock(&mutex);
      return value;
    case 1:
      usleep(rand_r(dice) % 2000);
      return value + Now();
    case 2:
      return value + atomic_fetch_add(&counter, 1);
    case 3:
      printf("%ld %lx\n", id, value);
      return value;
    case 4:
      return value + random();
    case 5: {
      void* volatile block = malloc(1 + rand_r(dice) % 300000);
      value += (uintptr_t)block;
      free(block);
      return value;
    }
    case 6:
      sem_wait(&tokens);
      value = Churn(value, rand_r(dice) % 200000);
      sem_post(&tokens);
      return value;
    case 7:
      pthread_kill(threads[rand_r(dice) % thread_count], SIGUSR1);
      return value + signals;
    case 8: {
      uint64_t values[200];
      for (int i = 0; i < 200; ++i) values[i] = value + i;
      qsort(values, 200, sizeof *values, Compare);
      return values[0];
    }
    case 9:
      return value + (uint64_t)(1e6 * fabs(sin((double)(value >> 40))));
    default:
      return value + sched_getcpu();
  }
}

static void* Live(void* argument) {
  const long id = (long)argument;
  unsigned dice = seed * kMostThreads + id;
  const int policy = rand_r(&dice) % 3;
  if (policy != SCHED_OTHER) SetPriority(policy, 1 + rand_r(&dice) % 3);
  uint64_t value = id;
  for (int phase = 0; phase < kPhases; ++phase) {
    pthread_barrier_wait(&barrier);
    for (int i = 0; i < kStepsInPhase; ++i) value = Step(id, value, &dice);
  }
  pthread_barrier_wait(&barrier);
  printf("%ld ends with %lx at %ld\n", id, value, Now());
  return NULL;
}

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  seed = atoi(argv[1]);
  thread_count = 2 + (int)(seed % (kMostThreads - 2));
  signal(SIGUSR1, CountSignal);
  InitInheritanceMutex(&mutex);
  sem_init(&tokens, 0, 2);
  pthread_barrier_init(&barrier, NULL, thread_count + 1);
  for (long id = 0; id < thread_count; ++id)
    threads[id] = StartThread(Live, (void*)id);
  for (int phase = 0; phase <= kPhases; ++phase) pthread_barrier_wait(&barrier);
  for (int id = 0; id < thread_count; ++id) pthread_join(threads[id], NULL);
  return 0;
}
