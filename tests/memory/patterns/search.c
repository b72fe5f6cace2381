// Binary search, whose first steps stay in the cache and whose last do not.

#include "apps/kernels/kernel.h"

enum { kCount = 500000 };

static uint32_t sorted[kCount];

static uint64_t Round(void) {
  for (int i = 1; i < kCount; ++i) sorted[i] = sorted[i - 1] + Random() % 100;
  uint64_t sum = 0;
  for (int i = 0; i < 40000; ++i) {
    const uint32_t wanted = Random() % sorted[kCount - 1];
    int low = 0;
    for (int high = kCount; high - low > 1;) {
      const int middle = (low + high) / 2;
      if (sorted[middle] <= wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    sum += low;
  }
  return sum;
}
