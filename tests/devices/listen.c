// listen COUNT: waits for that many interrupts at /dev/uio0.

#define _GNU_SOURCE
#include "../../apps/common/devices.h"

int main(int argc, char** argv) {
  const int uio = OpenDevice("/dev/uio0");
  for (int left = argc > 1 ? atoi(argv[1]) : 1; left > 0; --left) {
    AwaitInterrupt(uio);
  }
  return 0;
}
