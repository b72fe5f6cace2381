// Heat spreads through a plate (Jacobi iteration). One thread for each core
// takes a band of rows, and a barrier separates the steps. The output is the
// same for any number of cores.

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { kSize = 258, kSteps = 400, kMaxThreads = 256 };

static int32_t plate[2][kSize][kSize];  // In millikelvin.
static pthread_barrier_t step_done;
static long thread_count;

static void* Diffuse(void* argument) {
  const long band = (long)argument;
  const long first = 1 + (kSize - 2) * band / thread_count;
  const long end = 1 + (kSize - 2) * (band + 1) / thread_count;
  for (int step = 0; step < kSteps; ++step) {
    int32_t(*from)[kSize] = plate[step % 2];
    int32_t(*to)[kSize] = plate[1 - step % 2];
    for (long y = first; y < end; ++y) {
      for (int x = 1; x < kSize - 1; ++x) {
        to[y][x] = (from[y - 1][x] + from[y + 1][x] + from[y][x - 1] +
                    from[y][x + 1]) /
                   4;
      }
    }
    pthread_barrier_wait(&step_done);
  }
  return NULL;
}

int main(void) {
  thread_count = sysconf(_SC_NPROCESSORS_ONLN);
  if (thread_count > kMaxThreads) thread_count = kMaxThreads;
  for (int y = 0; y < kSize; ++y) plate[0][y][0] = plate[1][y][0] = 500000;

  pthread_t threads[kMaxThreads];
  pthread_barrier_init(&step_done, NULL, thread_count);
  for (long band = 0; band < thread_count; ++band) {
    if (pthread_create(&threads[band], NULL, Diffuse, (void*)band) != 0) {
      fputs("cannot create a thread\n", stderr);
      return EXIT_FAILURE;
    }
  }
  for (long band = 0; band < thread_count; ++band)
    pthread_join(threads[band], NULL);

  long long total = 0;
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < kSize; ++x) total += plate[kSteps % 2][y][x];
  }
  printf("mean temperature after %d steps: %.3f K\n", kSteps,
         total / 1e3 / kSize / kSize);
  return 0;
}
