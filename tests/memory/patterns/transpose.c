// Global matrices by columns, with a stride of a power of two: conflict misses.

#include "apps/kernels/kernel.h"

enum { kSize = 512 };

static int from[kSize][kSize];
static int to[kSize][kSize];

static uint64_t Round(void) {
  for (int i = 0; i < kSize; ++i) {
    for (int j = 0; j < kSize; ++j) from[i][j] = (int)Random();
  }
  for (int i = 0; i < kSize; ++i) {
    for (int j = 0; j < kSize; ++j) to[j][i] = from[i][j];
  }
  return to[Random() % kSize][Random() % kSize];
}
