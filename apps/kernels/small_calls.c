// Calls and little else: Takeuchi's function and Fibonacci's.

#include "kernel.h"

int Tak(int x, int y, int z) {
  return y >= x ? z : Tak(Tak(x - 1, y, z), Tak(y - 1, z, x), Tak(z - 1, x, y));
}

long Fibonacci(int n) {
  return n < 2 ? n : Fibonacci(n - 1) + Fibonacci(n - 2);
}

static uint64_t Round(void) {
  return Tak(20, 13, 6 + Random() % 2) + Fibonacci(24 + Random() % 2);
}
