// A source paces read() and DMA, and a sink paces write() and poll().
//
//| interrupts = [{name = "in", handler = "2 us"}]
//| [[devices]]
//| name = "adc"
//| type = "source"
//| period = "100 us"
//| block = 8
//| buffer = 16
//| interrupt = "in"
//| [[devices]]
//| name = "dac"
//| type = "sink"
//| period = "100 us"
//| block = 8
//| buffer = 16
//? .devices | .adc.overruns == 1 and .dac.underruns == 2

#include "check.h"
// After _GNU_SOURCE.
#include <poll.h>

static void Record(void) {
  static uint32_t words[8];
  SleepTo(MILLISECOND);
  const int adc = OpenDevice("/dev/adc");
  EXPECT_EQ(read(adc, words, sizeof words), 8);
  EXPECT_US(Elapsed(), 1102);
  SleepTo(1450 * MICROSECOND);
  EXPECT_EQ(read(adc, words, sizeof words), 16);
  EXPECT(words[0] == 2 && words[3] == 5);

  const int uio = OpenDevice("/dev/uio0");
  volatile struct StreamRegisters* registers = MapRegisters(uio);
  registers->dma_address = (uintptr_t)words;
  registers->dma_length = sizeof words;
  AwaitInterrupt(uio);
  EXPECT_US(Elapsed(), 1802);
  EXPECT(words[0] == 8 && words[7] == 15);
  registers->control = 0;
}

static void Play(void) {
  static const char sound[32];
  const int dac = OpenDevice("/dev/dac");
  SleepTo(2 * MILLISECOND);
  EXPECT_EQ(write(dac, sound, sizeof sound), sizeof sound);
  EXPECT_US(Elapsed(), 2200);
  EXPECT_EQ(poll(&(struct pollfd){.fd = dac, .events = POLLOUT}, 1, -1), 1);
  EXPECT_US(Elapsed(), 2300);
  SleepTo(2650 * MICROSECOND);
  EXPECT_EQ(write(dac, sound, 8), 8);
}

int main(void) {
  Record();
  Play();
  return 0;
}
