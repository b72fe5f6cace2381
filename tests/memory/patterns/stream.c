// Three long arrays on the heap, each from end to end.

#include "apps/kernels/kernel.h"

enum { kCount = 200000 };

static uint64_t Round(void) {
  double* a = malloc(kCount * sizeof(double));
  double* b = malloc(kCount * sizeof(double));
  double* c = malloc(kCount * sizeof(double));
  for (int i = 0; i < kCount; ++i) {
    a[i] = i % 7;
    b[i] = Random() % 5;
  }
  for (int pass = 0; pass < 3; ++pass) {
    for (int i = 0; i < kCount; ++i) c[i] = a[i] + 2 * b[i];
    for (int i = 0; i < kCount; ++i) a[i] = c[i] - b[i];
  }
  const uint64_t result = (uint64_t)a[Random() % kCount];
  free(a);
  free(b);
  free(c);
  return result;
}
