// Indirect calls: a merge sort whose order is chosen at run time.

#include "kernel.h"

enum { kCount = 6000 };

typedef int (*Order)(uint32_t a, uint32_t b);

static int Ascending(uint32_t a, uint32_t b) { return a < b; }
static int ByRemainder(uint32_t a, uint32_t b) { return a % 1000 < b % 1000; }
static int ByHalves(uint32_t a, uint32_t b) {
  return (uint16_t)a != (uint16_t)b ? (uint16_t)a < (uint16_t)b : a > b;
}

Order orders[] = {Ascending, ByRemainder, ByHalves};

static void Sort(uint32_t* items, uint32_t* spare, int count, Order before) {
  if (count < 2) return;
  const int half = count / 2;
  Sort(items, spare, half, before);
  Sort(items + half, spare, count - half, before);
  int left = 0;
  int right = half;
  for (int i = 0; i < count; ++i) {
    const int from_right =
        left == half || (right < count && before(items[right], items[left]));
    spare[i] = from_right ? items[right++] : items[left++];
  }
  for (int i = 0; i < count; ++i) items[i] = spare[i];
}

static uint64_t Round(void) {
  static uint32_t items[kCount];
  static uint32_t spare[kCount];
  uint64_t sum = 0;
  for (int order = 0; order < 3; ++order) {
    for (int i = 0; i < kCount; ++i) items[i] = Random();
    Sort(items, spare, kCount, orders[order]);
    for (int i = 0; i < kCount; i += 100) sum = sum * 7 + items[i];
  }
  return sum;
}
