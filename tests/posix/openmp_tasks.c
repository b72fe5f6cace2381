// Tasks finish, also in a team that went idle between regions.

#include <omp.h>

#include "tests/posix/check.h"

static int Fibonacci(int n) {
  if (n < 2) return n;
  int a, b;
#pragma omp task shared(a)
  a = Fibonacci(n - 1);
  b = Fibonacci(n - 2);
#pragma omp taskwait
  return a + b;
}

int main(void) {
  cpu_set_t set;
  sched_getaffinity(0, sizeof set, &set);
  CHECK_EQ(omp_get_num_procs(), CPU_COUNT(&set));
  for (int round = 0; round < 2; ++round) {
#pragma omp parallel
#pragma omp single
    CHECK_EQ(Fibonacci(12), 144);
    const double start = omp_get_wtime();
    SleepMs(10);
    CHECK(omp_get_wtime() - start > 0.009);
  }
}
