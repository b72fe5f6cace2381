// A team shares a loop, a reduction, a critical section and barriers.

#include <omp.h>

#include "tests/posix/check.h"

int main(void) {
  long sum = 0;
  int entered = 0;
#pragma omp parallel num_threads(3)
  {
    CHECK_EQ(omp_get_num_threads(), 3);
#pragma omp critical
    {
      const int before = entered;
      SleepMs(1);
      entered = before + 1;
    }
#pragma omp barrier
    CHECK_EQ(entered, 3);
#pragma omp for schedule(dynamic, 16) reduction(+ : sum)
    for (int i = 1; i <= 1000; ++i) sum += i;
  }
  CHECK_EQ(sum, 500500);
}
