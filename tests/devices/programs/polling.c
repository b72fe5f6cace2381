// A loop that polls a register for a second ends on time, and is not run.
// Needs annotation.
//
//| buses = [{name = "apb", bandwidth = "100 MB/s"}]
//| devices = [{name = "timer", type = "timer", bus = "apb"}]
//? .devices.timer.reads | . > 20e6 and . < 25e6
//? .buses.apb.utilisation.mean > 0.8 and .buses.apb.latency_ns.count < 10000

#include "check.h"

int main(void) {
  volatile struct TimerRegisters* timer =
      MapRegisters(OpenDevice("/dev/timer"));
  timer->load = 1000000;
  const int64_t start = Elapsed();
  timer->control = 1;
  while ((timer->status & kStatusEvent) == 0) {
  }
  EXPECT_US(Elapsed() - start, 1000000);
  return 0;
}
