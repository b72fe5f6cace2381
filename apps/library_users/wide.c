// Arithmetic that the compiler turns into calls: 128-bit division, and copies
// of large structures.

#include "../kernels/kernel.h"

struct Frame {
  uint64_t samples[96];
};

static uint64_t Round(void) {
  static struct Frame frames[8];
  const uint64_t modulus = ((uint64_t)Random() << 30) | 1;
  uint64_t power = 3;
  for (int i = 0; i < 3000; ++i) {
    power = (unsigned __int128)power * (power + i) % modulus;
    frames[i % 8].samples[i % 96] = power;
    if (i % 4 == 0) frames[(i + 3) % 8] = frames[power % 3];
    if (i % 16 == 0) frames[power % 8] = (struct Frame){{0}};
  }
  return power + frames[1].samples[5];
}
