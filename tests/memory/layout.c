// Touches every kind of memory in lines that compete for few sets.

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { kSize = 6000, kKinds = 6 };

static char global[kSize];
static _Thread_local char own[kSize];

__attribute__((noinline)) static void Scatter(char** kinds) {
  unsigned x = 1;
  for (int i = 0; i < 50000; ++i) {
    x = x * 1664525 + 1013904223;
    ++kinds[i % kKinds][(x >> 8) % kSize];
  }
}

static void* Work(void* unused) {
  _Alignas(256) char local[kSize] = {0};
  char* kinds[kKinds] = {global,
                         own,
                         local,
                         calloc(1, kSize),
                         calloc(1, 1 << 20),
                         mmap(NULL, kSize, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)};
  Scatter(kinds);
  free(kinds[3]);
  free(kinds[4]);
  munmap(kinds[5], kSize);
  return unused;
}

int main(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, Work, NULL);
  Work(NULL);
  return pthread_join(thread, NULL);
}
