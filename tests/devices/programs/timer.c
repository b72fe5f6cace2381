// A timer's registers, through mmap, pread and /dev/mem.
//
//| interrupts = [{name = "tick", handler = "2 us"}]
//| [[devices]]
//| name = "timer"
//| type = "timer"
//| address = 0x4000_0000
//| interrupt = "tick"
//| access_time = "1 us"
//? .devices.timer.expiries == 3

#include "check.h"

int main(void) {
  const int uio = OpenDevice("/dev/uio0");
  volatile struct TimerRegisters* timer = MapRegisters(uio);
  SleepTo(MILLISECOND);
  timer->load = 250;
  timer->control = 3;
  EXPECT_US(Elapsed(), 1002);
  for (int n = 1; n <= 3; ++n) {
    AwaitInterrupt(uio);
    EXPECT_US(Elapsed(), 1001 + n * 250 + 2);
  }
  EXPECT_EQ(timer->counter, 1753);
  timer->control &= ~1U;

  uint32_t word = 0;
  const int file = OpenDevice("/dev/timer");
  EXPECT_EQ(pread(file, &word, 4, 0x18), 4);
  EXPECT_EQ(word, 1000000);
  EXPECT_EQ(lseek(file, 8, SEEK_SET), 8);
  EXPECT_EQ(write(file, &word, 4), 4);
  volatile struct TimerRegisters* physical = mmap(
      NULL, 4096, PROT_READ, MAP_SHARED, OpenDevice("/dev/mem"), 0x40000000);
  EXPECT_EQ(physical->load, 1000000);
  EXPECT_EQ(physical->control, 2);
  return 0;
}
