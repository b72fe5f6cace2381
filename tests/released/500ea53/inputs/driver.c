// driver: has the device behind /dev/uio0 double a word in memory, and prints
// the result and the device's register.

#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int main(void) {
  static volatile uint64_t word = 21;
  const int uio = open("/dev/uio0", O_RDWR);
  volatile uint64_t* address = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, uio, 0);
  *address = (uintptr_t)&word;
  uint32_t count;
  if (read(uio, &count, sizeof count) != sizeof count) return 1;
  printf("%d %d\n", (int)word, (int)*address);
}
