// Random reads and writes: a hash table with open addressing.

#include "apps/kernels/kernel.h"

enum { kSlots = 1 << 17, kKeys = 90000 };

static struct {
  uint32_t key;
  uint32_t count;
} table[kSlots];

static uint64_t Round(void) {
  uint64_t sum = 0;
  for (int i = 0; i < 300000; ++i) {
    const uint32_t key = 1 + Random() % kKeys;
    uint32_t slot = key * 2654435761U >> 15;
    while (table[slot].key != 0 && table[slot].key != key)
      slot = (slot + 1) % kSlots;
    table[slot].key = key;
    sum += ++table[slot].count;
  }
  return sum;
}
