// The time of a read at a random place in a buffer, above that of an L1D hit.
//
//   latency KIB...
//
// Each address depends on the read before it, so reads cannot overlap.

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { kReads = 200000, kSmallestKib = 1 };

static volatile uint64_t state = 1;

static double Nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

__attribute__((noinline)) static double TimeReads(const uint8_t* buffer,
                                                  uint64_t size) {
  uint64_t x = state;
  const double start = Nanoseconds();
  for (int i = 0; i < kReads; ++i) {
    x = x * 6364136223846793005U + 1442695040888963407U;
    x ^= buffer[(x >> 32) * size >> 32];
  }
  state = x;
  return (Nanoseconds() - start) / kReads;
}

static double Latency(uint64_t kibibytes) {
  const uint64_t size = kibibytes * 1024;
  uint8_t* buffer = malloc(size);
  if (buffer == NULL) {
    perror("latency");
    exit(1);
  }
  memset(buffer, 1, size);
  TimeReads(buffer, size);  // Warms the caches.
  const double time = TimeReads(buffer, size);
  free(buffer);
  return time;
}

int main(int argc, char** argv) {
  const double hit = Latency(kSmallestKib);
  for (int i = 1; i < argc; ++i) {
    const long kibibytes = strtol(argv[i], NULL, 10);
    if (kibibytes < kSmallestKib || kibibytes > 1 << 22) {
      fputs("usage: latency KIB..., each from 1 to 4194304\n", stderr);
      return 2;
    }
    printf("%ld KiB %.1f ns\n", kibibytes, Latency(kibibytes) - hit);
  }
  return 0;
}
