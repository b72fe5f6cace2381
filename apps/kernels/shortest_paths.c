// Branchy: Dijkstra's algorithm with a binary heap.

#include "kernel.h"

enum { kNodes = 8000, kDegree = 6 };

typedef struct {
  uint32_t node;
  uint32_t length;
} Arc;

static Arc arcs[kNodes][kDegree];
static Arc heap[kNodes * kDegree + 1];
static uint32_t distance[kNodes];
static int heap_size;

static void Push(Arc entry) {
  int at = heap_size++;
  while (at > 0 && heap[(at - 1) / 2].length > entry.length) {
    heap[at] = heap[(at - 1) / 2];
    at = (at - 1) / 2;
  }
  heap[at] = entry;
}

static Arc Pop(void) {
  const Arc top = heap[0];
  const Arc last = heap[--heap_size];
  int at = 0;
  for (int child = 1; child < heap_size; child = 2 * at + 1) {
    if (child + 1 < heap_size && heap[child + 1].length < heap[child].length)
      ++child;
    if (heap[child].length >= last.length) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
  return top;
}

static uint64_t Round(void) {
  for (int node = 0; node < kNodes; ++node) {
    distance[node] = UINT32_MAX;
    for (int i = 0; i < kDegree; ++i) {
      arcs[node][i].node = Random() % kNodes;
      arcs[node][i].length = 1 + Random() % 100;
    }
  }
  uint64_t sum = 0;
  Push((Arc){0, 0});
  while (heap_size > 0) {
    const Arc nearest = Pop();
    if (nearest.length > distance[nearest.node]) continue;
    sum += nearest.length;
    for (int i = 0; i < kDegree; ++i) {
      const Arc arc = arcs[nearest.node][i];
      if (nearest.length + arc.length >= distance[arc.node]) continue;
      distance[arc.node] = nearest.length + arc.length;
      Push((Arc){arc.node, distance[arc.node]});
    }
  }
  return sum;
}
