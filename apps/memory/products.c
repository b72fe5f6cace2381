// Matrix products, naive or in blocks of 32 by 32.
//
//   products naive|blocked SIZE THREADS [ROWS]
//
// Each thread multiplies matrices of its own, so threads meet only in a shared
// cache and on the bus. It prints the time of the first one's product, in
// microseconds. With ROWS, it stops after so many rows of the result.

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { kBlock = 32, kMostThreads = 64, kLargest = 4096 };

static int size;
static int wanted_rows;
static int is_blocked;
static pthread_barrier_t filled;

__attribute__((noinline)) void Naive(int n, int rows, const int* a,
                                     const int* b, int* c) {
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < n; ++j) {
      int sum = 0;
      for (int k = 0; k < n; ++k) sum += a[i * n + k] * b[k * n + j];
      c[i * n + j] = sum;
    }
  }
}

static int BlockEnd(int begin, int n) {
  return begin + kBlock < n ? begin + kBlock : n;
}

__attribute__((noinline)) void Blocked(int n, int rows, const int* a,
                                       const int* b, int* c) {
  for (int i0 = 0; i0 < rows; i0 += kBlock) {
    for (int j0 = 0; j0 < n; j0 += kBlock) {
      for (int k0 = 0; k0 < n; k0 += kBlock) {
        for (int i = i0; i < BlockEnd(i0, rows); ++i) {
          for (int j = j0; j < BlockEnd(j0, n); ++j) {
            int sum = c[i * n + j];
            for (int k = k0; k < BlockEnd(k0, n); ++k)
              sum += a[i * n + k] * b[k * n + j];
            c[i * n + j] = sum;
          }
        }
      }
    }
  }
}

static double Microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void* Work(void* time) {
  const size_t count = (size_t)size * size;
  int* a = calloc(3 * count, sizeof(int));
  if (a == NULL) abort();
  for (size_t i = 0; i < 3 * count; ++i)
    a[i] = i < 2 * count ? (int)(i % 10) : 0;
  pthread_barrier_wait(&filled);
  const double start = Microseconds();
  (is_blocked ? Blocked : Naive)(size, wanted_rows, a, a + count,
                                 a + 2 * count);
  *(double*)time = Microseconds() - start;
  free(a);
  return NULL;
}

int main(int argc, char** argv) {
  const int count = argc == 4 || argc == 5 ? atoi(argv[3]) : 0;
  if (count > 0) {
    is_blocked = strcmp(argv[1], "blocked") == 0;
    size = is_blocked || strcmp(argv[1], "naive") == 0 ? atoi(argv[2]) : 0;
  }
  wanted_rows = argc == 5 ? atoi(argv[4]) : size;
  if (wanted_rows < 1 || wanted_rows > size || size > kLargest ||
      count > kMostThreads) {
    fputs("usage: products naive|blocked SIZE THREADS [ROWS]\n", stderr);
    return 2;
  }
  pthread_t threads[kMostThreads];
  double times[kMostThreads];
  pthread_barrier_init(&filled, NULL, count);
  for (int i = 1; i < count; ++i)
    pthread_create(&threads[i], NULL, Work, &times[i]);
  Work(&times[0]);
  for (int i = 1; i < count; ++i) pthread_join(threads[i], NULL);
  printf("%.0f\n", times[0]);
  return 0;
}
