// Four threads that each count for themselves, side by side or a line apart.
//
//   false_sharing [padded]

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>

enum { kThreads = 4, kRounds = 100000, kWordsInLine = 8 };

_Alignas(64) static uint64_t counters[kThreads * kWordsInLine];

__attribute__((noinline)) static void Count(uint64_t* counter, uint64_t x) {
  *counter += x % 3;
}

static void* Work(void* counter) {
  for (uint64_t i = 0; i < kRounds; ++i) Count(counter, i * i);
  return NULL;
}

int main(int argc, char** argv) {
  (void)argv;
  const size_t step = argc > 1 ? kWordsInLine : 1;
  pthread_t threads[kThreads];
  for (size_t i = 0; i < kThreads; ++i) {
    pthread_create(&threads[i], NULL, Work, &counters[i * step]);
  }
  uint64_t sum = 0;
  for (size_t i = 0; i < kThreads; ++i) {
    pthread_join(threads[i], NULL);
    sum += counters[i * step];
  }
  printf("%lu\n", sum);
  return 0;
}
