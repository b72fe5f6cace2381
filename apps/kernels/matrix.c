// Vectorised floating point: a matrix product.

#include "kernel.h"

enum { kSize = 150 };

static float a[kSize * kSize];
static float b[kSize * kSize];
static float product[kSize * kSize];

void MultiplyAdd(int n, const float* x, const float* y, float* sum) {
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k < n; ++k) {
      const float factor = x[i * n + k];
      for (int j = 0; j < n; ++j) sum[i * n + j] += factor * y[k * n + j];
    }
  }
}

static uint64_t Round(void) {
  // Small whole numbers, so that fused multiply-adds give the same result.
  for (int i = 0; i < kSize * kSize; ++i) {
    a[i] = (float)(Random() % 16);
    b[i] = (float)(Random() % 16);
    product[i] = 0;
  }
  MultiplyAdd(kSize - Random() % 4, a, b, product);
  uint64_t sum = 0;
  for (int i = 0; i < kSize * kSize; ++i) sum += (uint32_t)product[i];
  return sum;
}
