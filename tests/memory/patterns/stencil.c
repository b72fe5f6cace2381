// Neighbours in three dimensions: rows are used again from the L1D, and planes
// from the L2.

#include "apps/kernels/kernel.h"

enum { kSize = 70 };

static int grids[2][kSize][kSize][kSize];

static uint64_t Round(void) {
  for (int i = 0; i < 1000; ++i) {
    grids[0][i % kSize][Random() % kSize][kSize / 2] = (int)(Random() % 65536);
  }
  for (int step = 0; step < 4; ++step) {
    int(*from)[kSize][kSize] = grids[step % 2];
    int(*to)[kSize][kSize] = grids[1 - step % 2];
    for (int z = 1; z < kSize - 1; ++z) {
      for (int y = 1; y < kSize - 1; ++y) {
        for (int x = 1; x < kSize - 1; ++x) {
          to[z][y][x] =
              (from[z - 1][y][x] + from[z + 1][y][x] + from[z][y - 1][x] +
               from[z][y + 1][x] + from[z][y][x - 1] + from[z][y][x + 1]) /
              6;
        }
      }
    }
  }
  return grids[0][Random() % kSize][kSize / 2][kSize / 2];
}
