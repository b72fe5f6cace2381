// neon SIZE ROUNDS: the target's binary has a function that the host's has not.

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __ARM_NEON
#include <arm_neon.h>

__attribute__((noinline)) static uint32_t SumByVectors(const uint8_t* bytes,
                                                       int size) {
  uint32x4_t sums = vdupq_n_u32(0);
  for (int i = 0; i < size; i += 16)
    sums = vpadalq_u16(sums, vpaddlq_u8(vld1q_u8(bytes + i)));
  return vaddvq_u32(sums);
}
#define Sum SumByVectors
#else
__attribute__((noinline)) static uint32_t Sum(const uint8_t* bytes, int size) {
  uint32_t sum = 0;
#pragma clang loop vectorize(disable)
  for (int i = 0; i < size; ++i) sum += bytes[i];
  return sum;
}
#endif

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const int size = atoi(argv[1]) * 16;
  uint8_t* bytes = calloc(size, 1);
  uint32_t sum = 1;
  for (int round = atoi(argv[2]); round > 0; --round) {
    bytes[sum % size] += round;
    sum += Sum(bytes, size);
  }
  printf("%u\n", sum);
  free(bytes);
  return 0;
}
