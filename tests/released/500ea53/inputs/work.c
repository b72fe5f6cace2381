// What is calibrated. It includes no header, so its code is the same on every
// host, and it has branches, a switch, calls, floating point and vector code.

int printf(const char* format, ...);

static int numbers[256];

__attribute__((noinline)) static unsigned Step(unsigned x) {
  switch (x % 7) {
    case 0: return x * 31 + 100000;
    case 1: return x ^ x >> 5;
    case 2: return x + numbers[x & 255];
    case 3: return x / 3 + 0xabcd;
    case 4: return x << 3 | 1;
    default: return x - 77;
  }
}

__attribute__((noinline)) static double Mean(int count) {
  long sum = 0;
  for (int i = 0; i < count; ++i) sum += numbers[i];
  return sum * 0.5 / count;
}

int main(int argc, char** argv) {
  unsigned x = argc;
  double total = 0;
  for (int i = 0; i < 20000; ++i) {
    numbers[i & 255] = x = Step(x + i);
    if (i % 100 == 0) total += Mean(200 + argc);
  }
  printf("%u %.0f\n", x, total);
}
