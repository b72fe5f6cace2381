// driver [ROUNDS]: has the checksum unit behind /dev/uio0 work on ever longer
// buffers, and prints how long each took.

#define _GNU_SOURCE
#include "../common/devices.h"
#include "checksum.h"

int main(int argc, char** argv) {
  const int rounds = argc > 1 ? atoi(argv[1]) : 3;
  const int uio = OpenDevice("/dev/uio0");
  volatile struct ChecksumRegisters* unit = MapRegisters(uio);
  static uint8_t data[8000];
  for (size_t i = 0; i < sizeof data; ++i) data[i] = (uint8_t)(i * i);

  for (int round = 0; round < rounds; ++round) {
    const uint32_t length = 1000 * (round % 8 + 1);
    EnableInterrupt(uio, 1);
    unit->address = (uintptr_t)data;
    const int64_t start = Now();
    unit->length = length;
    AwaitInterrupt(uio);
    const int64_t time = Now() - start;
    if (unit->result != Checksum(data, length)) {
      fputs("wrong checksum\n", stderr);
      return 1;
    }
    printf("%u bytes: %lld ns\n", length, (long long)time);
  }
  return 0;
}
