#include "work.h"

static uint32_t Random(struct Workspace* space) {
  uint32_t x = space->random;
  x ^= x << 13;
  x ^= x >> 17;
  x ^= x << 5;
  return space->random = x;
}

static void Refill(struct Workspace* space, int words) {
  for (int i = 0; i < words; ++i) space->data[i] = Random(space);
}

// CRC-32, a bit at a time.
static uint32_t Checksum(struct Workspace* space) {
  uint32_t crc = space->result;
  for (int word = 0; word < 4; ++word) {
    crc ^= Random(space);
    for (int bit = 0; bit < 32; ++bit) crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
  }
  return crc;
}

// A triangular low-pass filter, with clipping.
static uint32_t Filter(struct Workspace* space) {
  Refill(space, 32);
  uint32_t energy = 0;
  for (int i = 0; i < 16; ++i) {
    uint32_t sum = 0;
    for (int tap = 0; tap < 16; ++tap) {
      sum += (space->data[i + tap] >> 20) * (tap < 8 ? tap + 1 : 16 - tap);
    }
    energy += sum > 160000 ? 160000 : sum;
  }
  return energy;
}

// The median, by insertion sort.
static uint32_t Sort(struct Workspace* space) {
  enum { kCount = 20 };
  Refill(space, kCount);
  uint32_t* data = space->data;
  for (int i = 1; i < kCount; ++i) {
    const uint32_t value = data[i];
    int at = i;
    for (; at > 0 && data[at - 1] > value; --at) data[at] = data[at - 1];
    data[at] = value;
  }
  return data[kCount / 2];
}

// The square of a matrix.
static uint32_t Matrix(struct Workspace* space) {
  enum { kOrder = 6 };
  Refill(space, kOrder * kOrder);
  uint32_t digest = 0;
  for (int row = 0; row < kOrder; ++row) {
    for (int column = 0; column < kOrder; ++column) {
      uint32_t sum = 0;
      for (int k = 0; k < kOrder; ++k) {
        sum += space->data[row * kOrder + k] * space->data[k * kOrder + column];
      }
      digest = digest * 31 + sum;
    }
  }
  return digest;
}

// Counts the numbers in a range that are prime, by trial division.
static uint32_t Search(struct Workspace* space) {
  const uint32_t first = 1000 + Random(space) % 9000;
  uint32_t primes = 0;
  for (uint32_t n = first; n < first + 10; ++n) {
    uint32_t divisor = 2;
    while (divisor * divisor <= n && n % divisor != 0) ++divisor;
    primes += divisor * divisor > n;
  }
  return primes;
}

static const struct {
  uint32_t (*round)(struct Workspace*);
  int instructions;  // Of an average round, roughly.
} kKernels[kKernelCount] = {
    [kChecksum] = {Checksum, 552}, [kFilter] = {Filter, 365},
    [kSort] = {Sort, 946},         [kMatrix] = {Matrix, 615},
    [kSearch] = {Search, 953},
};

void Work(struct Workspace* space, enum Kernel kernel, int64_t instructions) {
  for (; instructions > 0; instructions -= kKernels[kernel].instructions) {
    space->result = space->result * 33 + kKernels[kernel].round(space);
  }
}
