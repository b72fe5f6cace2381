// Every size of working set in turn, half of it touched by memcpy.

#include <string.h>

#include "apps/kernels/kernel.h"

enum { kCount = 100000 };

static uint64_t values[kCount];
static uint64_t merged[kCount];

static void Sort(int begin, int end) {
  if (end - begin < 2) return;
  const int middle = (begin + end) / 2;
  Sort(begin, middle);
  Sort(middle, end);
  for (int i = begin, left = begin, right = middle; i < end; ++i) {
    const int from_left =
        right == end || (left < middle && values[left] <= values[right]);
    merged[i] = values[from_left ? left++ : right++];
  }
  memcpy(values + begin, merged + begin, (end - begin) * sizeof(values[0]));
}

static uint64_t Round(void) {
  for (int i = 0; i < kCount; ++i) values[i] = Random();
  Sort(0, kCount);
  return values[kCount / 3];
}
