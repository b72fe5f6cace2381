// bands barrier|periodic ROWS: four threads with real computation. They meet at
// a barrier after each step of ROWS rows, or run such steps as jobs with
// periods of 5 to 8 ms. The total work is always the same.

#define _GNU_SOURCE
#include "apps/common/realtime.h"

enum { kThreads = 4, kWidth = 256, kRows = 4800 };

static pthread_barrier_t step_done;
static int is_periodic;
static int rows_in_step;
static long totals[kThreads];

// Iterations of the Mandelbrot map along one row.
static long Row(double y) {
  long total = 0;
  for (int column = 0; column < kWidth; ++column) {
    const double x = column * 1.0 / kWidth - 0.6;
    double re = 0, im = 0;
    for (int i = 0; i < 100 && re * re + im * im < 4; ++i, ++total) {
      const double next = re * re - im * im + x;
      im = 2 * re * im + y;
      re = next;
    }
  }
  return total;
}

static void* Work(void* argument) {
  const long id = (long)argument;
  const int64_t period = (5 + id) * MILLISECOND;
  int64_t release = Now();
  for (int step = 0; step < kRows / rows_in_step; ++step) {
    for (int row = 0; row < rows_in_step; ++row) {
      totals[id] += Row((double)((step + row + id) % 64) / 200);
    }
    if (is_periodic) {
      SleepUntil(release += period);
    } else {
      pthread_barrier_wait(&step_done);
    }
  }
  return NULL;
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  rows_in_step = atoi(argv[2]);
  is_periodic = strcmp(argv[1], "periodic") == 0;
  pthread_barrier_init(&step_done, NULL, kThreads);
  pthread_t threads[kThreads];
  for (long id = 0; id < kThreads; ++id)
    threads[id] = StartThread(Work, (void*)id);
  for (int id = 0; id < kThreads; ++id) {
    pthread_join(threads[id], NULL);
    printf("%ld\n", totals[id]);
  }
  return 0;
}
