// The cycle counter runs at the ideal target's 1 GHz, in virtual time.

#include "tests/posix/check.h"

int main(void) {
  const uint64_t cycles = __builtin_readcyclecounter(),
                 stamp = __builtin_ia32_rdtsc();
  SleepMs(5000);
  CHECK_RANGE(__builtin_readcyclecounter() - cycles, 5L * kSecond,
              5L * kSecond + 10000);
  CHECK_RANGE(__builtin_ia32_rdtsc() - stamp, 5L * kSecond,
              5L * kSecond + 10000);
}
