// The registers of a checksum unit. checksum_plugin.cc and checksum_systemc.cc
// are two models of it, and driver.c works with either.
//
// Writing the length starts it. It fetches that many bytes by DMA, spends 10 ns
// on each, and raises its interrupt until the result is read.

#ifndef RTSHIM_APPS_COSIM_CHECKSUM_H_
#define RTSHIM_APPS_COSIM_CHECKSUM_H_

#include <stddef.h>
#include <stdint.h>

struct ChecksumRegisters {
  uint64_t address;
  uint32_t length;
  uint32_t result;
};

enum { kNanosForEachByte = 10 };

// Adler-32.
static inline uint32_t Checksum(const uint8_t* data, size_t size) {
  uint32_t low = 1;
  uint32_t high = 0;
  for (size_t i = 0; i < size; ++i) {
    low = (low + data[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high << 16 | low;
}

#endif  // RTSHIM_APPS_COSIM_CHECKSUM_H_
