// A program raises, masks and routes an interrupt through the GIC's registers.
//
//| interrupts = [{name = "a"}, {name = "b", handler = "50 us", masked = true}]
//| devices = [{name = "gic", type = "gic"}]
//? .cores[2].os_time_ns == 50000 and .cores[0].os_time_ns == 0

#include "check.h"

enum { kEnable = 0x100, kPending = 0x200, kActive = 0x300, kTargets = 0x800 };

int main(void) {
  Pin(pthread_self(), 0);
  const int uio = OpenDevice("/dev/uio1");
  volatile uint8_t* gic = MapRegisters(OpenDevice("/dev/gic"));
  gic[kTargets + 1] = 1 << 2;
  gic[kPending] = 2;
  SleepTo(MILLISECOND);
  EXPECT(gic[kPending] == 2 && gic[kActive] == 0);
  gic[kEnable] = 2;
  SleepTo(1010 * MICROSECOND);
  EXPECT(gic[kPending] == 0 && gic[kActive] == 2);
  AwaitInterrupt(uio);
  EXPECT_US(Elapsed(), 1050);
  return 0;
}
