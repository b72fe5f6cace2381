// Vectorised integers: blurs an image, finds its edges and counts their levels.

#include "kernel.h"

enum { kWidth = 640, kHeight = 240 };

static uint8_t image[kHeight][kWidth];
static uint8_t blurred[kHeight][kWidth];
static uint8_t edges[kHeight][kWidth];

static uint64_t Round(void) {
  for (int y = 0; y < kHeight; ++y) {
    const uint32_t slope = Random();
    for (int x = 0; x < kWidth; ++x) image[y][x] = (uint8_t)(x * slope >> 7);
  }
  for (int y = 1; y < kHeight - 1; ++y) {
    for (int x = 1; x < kWidth - 1; ++x) {
      blurred[y][x] = (4 * image[y][x] + image[y - 1][x] + image[y + 1][x] +
                       image[y][x - 1] + image[y][x + 1]) /
                      8;
    }
  }
  for (int y = 1; y < kHeight - 1; ++y) {
    for (int x = 1; x < kWidth - 1; ++x) {
      const int slope = abs(blurred[y][x + 1] - blurred[y][x - 1]) +
                        abs(blurred[y + 1][x] - blurred[y - 1][x]);
      edges[y][x] = slope > 255 ? 255 : slope;
    }
  }
  uint32_t histogram[256] = {0};
  for (int y = 0; y < kHeight; ++y) {
    for (int x = 0; x < kWidth; ++x) ++histogram[edges[y][x]];
  }
  uint64_t sum = 0;
  for (int level = 0; level < 256; ++level) sum = sum * 3 + histogram[level];
  return sum;
}
