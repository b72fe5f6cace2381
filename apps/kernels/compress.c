// Short data-dependent loops: LZ77 matching with hash chains, and a bitwise
// CRC.

#include "kernel.h"

enum { kLength = 40000, kBuckets = 4096, kMaxMatch = 40, kMaxTries = 12 };

static uint8_t data[kLength + kMaxMatch];
static int head[kBuckets];
static int previous[kLength];

static uint32_t Crc(uint32_t crc, uint32_t value, int bits) {
  for (int i = 0; i < bits; ++i) {
    crc = (crc ^ value >> i) & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
  }
  return crc;
}

static uint64_t Round(void) {
  for (int i = 0; i < kLength; ++i) {
    data[i] = i > 100 && Random() % 8 != 0 ? data[i - 37] : Random() % 6;
  }
  for (int i = 0; i < kBuckets; ++i) head[i] = -1;
  uint32_t crc = 1;
  for (int at = 0; at < kLength;) {
    const int bucket =
        (data[at] * 289 + data[at + 1] * 17 + data[at + 2]) % kBuckets;
    int best = 0;
    int source = 0;
    int tries = kMaxTries;
    for (int other = head[bucket]; other >= 0 && tries-- > 0;
         other = previous[other]) {
      int length = 0;
      while (length < kMaxMatch && data[other + length] == data[at + length])
        ++length;
      if (length > best) {
        best = length;
        source = other;
      }
    }
    previous[at] = head[bucket];
    head[bucket] = at;
    crc = best < 3 ? Crc(crc, data[at], 9)
                   : Crc(crc, (at - source) << 6 | best, 14 + best % 8);
    at += best < 3 ? 1 : best;
  }
  return crc;
}
