// Functions that have no form on AArch64, beside one that has.

#include <emmintrin.h>
#include <stdio.h>

#define APART __attribute__((noinline))

APART long double Harmonic(int n) {
  long double sum = 0;
  for (int i = 1; i <= n; ++i) sum += 1.0L / i;
  return sum;
}

APART unsigned Rotate(unsigned x, int n) {
  while (n-- > 0) __asm__("roll $3, %0; incl %0" : "+r"(x));
  return x;
}

APART int Signs(int x) {
  return _mm_cvtsi128_si32(
      _mm_sad_epu8(_mm_set1_epi32(x), _mm_setzero_si128()));
}

APART long double NeverCalled(long double x) { return x * x; }

APART unsigned Portable(unsigned x, int n) {
  while (n-- > 0) x = (x ^ (x >> 3)) * 5;
  return x;
}

int main(int argc, char** argv) {
  (void)argv;
  printf("%d %u\n", Signs(argc * 77),
         Rotate(argc, 100000) + Portable(argc, 100000));
  const long double sum = Harmonic(argc * 1000);
  return fwrite(&sum, 10, 1, stdout) != 1;
}
