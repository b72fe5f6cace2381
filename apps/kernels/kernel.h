// What the kernels share. Each takes a number of rounds, works on data from a
// fixed seed, and prints one checksum.

#ifndef RTSHIM_APPS_KERNELS_KERNEL_H_
#define RTSHIM_APPS_KERNELS_KERNEL_H_

#include <inttypes.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static inline uint32_t Random(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return state >> 33;
}

static uint64_t Round(void);

// NOLINTNEXTLINE(misc-definitions-in-headers): each program has one file.
int main(int argc, char** argv) {
  const int rounds = argc > 1 ? atoi(argv[1]) : 1;
  uint64_t checksum = 0;
  for (int i = 0; i < rounds; ++i) checksum = checksum * 31 + Round();
  printf("%016" PRIx64 "\n", checksum);
  return 0;
}

#endif  // RTSHIM_APPS_KERNELS_KERNEL_H_
