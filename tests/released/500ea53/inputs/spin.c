// The program whose build is stored, as assembly.

int puts(const char* text);

int main(void) {
  for (volatile int i = 0; i < 100000; ++i) continue;
  puts("done");
}
