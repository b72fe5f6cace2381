// Scalar floating point: escape times on the Mandelbrot set.

#include "kernel.h"

static uint64_t Round(void) {
  const double shift = (Random() % 16) / 1024.0;
  uint64_t inside = 0;
  for (int row = 0; row < 96; ++row) {
    for (int column = 0; column < 128; ++column) {
      const double cx = column / 48.0 - 2 + shift;
      const double cy = row / 48.0 - 1;
      double x = 0;
      double y = 0;
      int steps = 0;
      for (; steps < 100; ++steps) {
        // One operation a statement, so that no compiler fuses them.
        const double xx = x * x;
        const double yy = y * y;
        const double xy = x * y;
        if (xx + yy > 4) break;
        x = xx - yy + cx;
        y = xy + xy + cy;
      }
      inside += steps;
    }
  }
  return inside;
}
