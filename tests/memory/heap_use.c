// Prints how much of malloc's memory is in use when the program starts.

#include <malloc.h>
#include <stdio.h>

int main(void) {
  const struct mallinfo2 use = mallinfo2();
  printf("%zu bytes in the arena, %zu mapped\n", use.uordblks, use.hblkhd);
  return 0;
}
