// phases SIZE ROUNDS SORTS THREADS: the arguments change how much of each kind
// of work there is, in one function and in several threads.

#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int size, rounds, sorts;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static uint64_t total;
static volatile int started;

static uint32_t Next(uint32_t* state) {
  *state = *state * 1664525 + 1013904223;
  return *state >> 8;
}

static int Compare(const void* a, const void* b) {
  return *(const int*)a - *(const int*)b;
}

static unsigned Steps(unsigned n) {
  unsigned steps = 0;
  for (; n > 1 && steps < 60; ++steps) n = n % 2 != 0 ? 3 * n + 1 : n / 2;
  return steps;
}

static void* Work(void* seed) {
  while (!started) {
  }
  uint32_t state = (uintptr_t)seed;
  int* values = malloc(size * sizeof(int));
  int* copy = malloc(size * sizeof(int));
  uint64_t sum = 0;
  for (int i = 0; i < size; ++i) values[i] = Next(&state) % 50000;
  for (int i = 0; i < size; ++i) sum += Steps(values[i]);
  for (int round = 0; round < rounds; ++round) {
    for (int i = 0; i < size; ++i)
      copy[i] = values[i] * round + (values[i] >> 3);
    char text[32];
    sum += snprintf(text, sizeof(text), "%d", copy[round % size]) +
           (uint64_t)log(round + 2);
    pthread_mutex_lock(&mutex);
    total += copy[round % size];
    pthread_mutex_unlock(&mutex);
  }
  for (int i = 0; i < sorts; ++i) {
    memcpy(copy, values, size * sizeof(int));
    qsort(copy, size, sizeof(int), Compare);
    sum += copy[i % size];
  }
  free(values);
  free(copy);
  return (void*)sum;
}

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  size = atoi(argv[1]);
  rounds = atoi(argv[2]);
  sorts = atoi(argv[3]);
  pthread_t threads[16];
  const int count = atoi(argv[4]) % 16;
  // On request the threads spin for a while, which no count can follow.
  started = getenv("SPIN") == NULL;
  for (intptr_t i = 0; i < count; ++i)
    pthread_create(&threads[i], NULL, Work, (void*)i);
  if (!started) nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
  started = 1;
  uint64_t sum = 0;
  for (int i = 0; i < count; ++i) {
    void* result = NULL;
    pthread_join(threads[i], &result);
    sum += (uintptr_t)result;
  }
  printf("%lu\n", sum + total);
  return 0;
}
