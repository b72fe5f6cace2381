// Queues packets of many sizes on the heap, and spools them through a file.

#include <string.h>

#include "../kernels/kernel.h"

enum { kSlots = 200, kLargest = 1500 };

static uint64_t Round(void) {
  static unsigned char wire[kLargest];
  unsigned char* slots[kSlots] = {NULL};
  size_t sizes[kSlots] = {0};
  FILE* spool = tmpfile();
  uint64_t sum = 0;
  for (int i = 0; i < 2000; ++i) {
    const unsigned slot = Random() % kSlots;
    if (slots[slot] != NULL) {
      sum += memcmp(slots[slot], wire, sizes[slot]) == 0;
      if (i % 4 == 0) fwrite(slots[slot], 1, sizes[slot], spool);
      free(slots[slot]);
    }
    sizes[slot] =
        i % 3 == 0 ? 40 + Random() % (kLargest - 40) : 20 + Random() % 100;
    memset(wire, i % 4, sizes[slot]);
    slots[slot] = memcpy(malloc(sizes[slot]), wire, sizes[slot]);
  }
  for (int i = 0; i < kSlots; ++i) free(slots[i]);
  rewind(spool);  // NOLINT(bugprone-unsafe-functions)
  while (fread(wire, 48, 1, spool) == 1) sum += fgetc(spool);
  fclose(spool);
  return sum;
}
