// Whatever the compiler or libc does to mapped registers has its usual result.
//
//| devices = [{name = "ram", type = "shared-memory", size = "16 KiB"}]

#include "check.h"
// After _GNU_SOURCE.
#include <stdatomic.h>

struct Mixed {
  atomic_int counter;
  volatile int16_t half;
  volatile int8_t byte;
  volatile double real;
  volatile uint64_t wide;
};

int main(void) {
  char* ram = mmap(NULL, 16384, PROT_READ | PROT_WRITE, MAP_SHARED,
                   OpenDevice("/dev/ram"), 0);
  struct Mixed* mixed = (struct Mixed*)ram;
  EXPECT_EQ(atomic_fetch_add(&mixed->counter, 5), 0);
  int expected = 4;
  EXPECT(!atomic_compare_exchange_strong(&mixed->counter, &expected, 9));
  EXPECT(atomic_compare_exchange_strong(&mixed->counter, &expected, 9));
  EXPECT_EQ(atomic_exchange(&mixed->counter, 1), 9);
  mixed->half = -2;
  mixed->byte = -3;
  mixed->wide = -1;
  mixed->wide >>= 60;
  mixed->real = 1.5;
  mixed->real *= mixed->half;
  EXPECT_EQ(mixed->half + mixed->byte + (int64_t)mixed->wide, 10);
  EXPECT(mixed->real == -3);

  static char text[9000], copy[9000];
  for (size_t i = 0; i < sizeof text; ++i) text[i] = (char)(i * 7 + i / 256);
  for (volatile size_t size = 1; size < sizeof text; size = size * 3 + 1) {
    memcpy(ram + 4093, text, size);
    memcpy(copy, ram + 4093, size);
    EXPECT_EQ(memcmp(copy, text, size), 0);
    memset(ram + 4093, 'x', size);
    const volatile char* filled = ram + 4092;
    EXPECT(filled[0] == 0 && filled[size] == 'x' && filled[size + 1] == 0);
  }
  return 0;
}
