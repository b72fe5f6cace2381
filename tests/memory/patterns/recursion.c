// A deep stack. Nearly all that it touches are saved registers, which the
// source does not show.

#include "apps/kernels/kernel.h"

static uint64_t Descend(int depth, uint64_t a, uint64_t b) {
  if (depth == 0) return a ^ b;
  const uint64_t c = Random();
  const uint64_t below = Descend(depth - 1, b + c, a * 3);
  return (below ^ a) * (b | 1) + (below >> c % 7);
}

static uint64_t Round(void) {
  uint64_t sum = 0;
  for (int i = 0; i < 20; ++i) sum += Descend(30000, sum, i);
  return sum;
}
