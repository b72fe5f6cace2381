// More code than the L1I holds, called in a random order.

#include "apps/kernels/kernel.h"

#define STEP(n) x = (x ^ x >> (3 + (n) % 23)) * (2 * (n) + 1001);
#define FOUR(n) STEP(n) STEP((n) + 1) STEP((n) + 2) STEP((n) + 3)
#define DEFINE(n)                                                       \
  static uint64_t Mix##n(uint64_t x) {                                  \
    FOUR(n) FOUR(2 * (n)) FOUR(3 * (n)) FOUR(5 * (n)) if (x % 4 == 0) { \
      FOUR(7 * (n)) FOUR(9 * (n)) FOUR(11 * (n))                        \
    }                                                                   \
    return x + 1;                                                       \
  }
#define NAME(n) Mix##n,
#define EIGHT(F, n) \
  F(n##0) F(n##1) F(n##2) F(n##3) F(n##4) F(n##5) F(n##6) F(n##7)
#define FORTY(F, n) \
  EIGHT(F, n##0) EIGHT(F, n##1) EIGHT(F, n##2) EIGHT(F, n##3) EIGHT(F, n##4)
#define ALL(F) FORTY(F, 1) FORTY(F, 2) FORTY(F, 3) FORTY(F, 4) FORTY(F, 5)

ALL(DEFINE)

static uint64_t (*const kMixers[])(uint64_t) = {ALL(NAME)};

static uint64_t Round(void) {
  uint64_t x = 1;
  for (int i = 0; i < 100000; ++i) {
    x = kMixers[Random() % (sizeof(kMixers) / sizeof(kMixers[0]))](x);
  }
  return x;
}
