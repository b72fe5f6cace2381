// Recursive: counts the solutions of the n-queens puzzle by backtracking.

#include "kernel.h"

static int column_of[16];

static int IsSafe(int row, int column) {
  for (int other = 0; other < row; ++other) {
    const int gap = column - column_of[other];
    if (gap == 0 || gap == row - other || gap == other - row) return 0;
  }
  return 1;
}

int Solutions(int size, int row) {
  if (row == size) return 1;
  int count = 0;
  for (int column = 0; column < size; ++column) {
    if (!IsSafe(row, column)) continue;
    column_of[row] = column;
    count += Solutions(size, row + 1);
  }
  return count;
}

static uint64_t Round(void) {
  return Solutions(9, 0) + Solutions(4 + Random() % 3, 0);
}
