// Pointer chasing through small blocks of the heap, in a shuffled order.

#include "apps/kernels/kernel.h"

enum { kCount = 30000 };

struct Node {
  struct Node* next;
  uint64_t values[4];
};

static struct Node* nodes[kCount];

static uint64_t Round(void) {
  for (int i = 0; i < kCount; ++i) {
    const int other = (int)(Random() % (i + 1));
    nodes[i] = nodes[other];
    nodes[other] = malloc(sizeof(struct Node));
    nodes[other]->values[2] = i;
  }
  for (int i = 0; i < kCount; ++i) nodes[i]->next = nodes[(i + 1) % kCount];
  uint64_t sum = 0;
  const struct Node* node = nodes[0];
  for (int i = 0; i < 10 * kCount; ++i) {
    sum = sum * 3 + node->values[2];
    node = node->next;
  }
  return sum;
}
