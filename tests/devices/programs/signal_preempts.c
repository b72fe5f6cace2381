// An interrupt's signal cuts into a computation at the exact instant, also on
// another core.
// Needs annotation.
//
//| gic.cross_core = "3 us"
//| [[interrupts]]
//| name = "near"
//| period = "1 ms"
//| handler = "5 us"
//| signal = "SIGRTMIN"
//| [[interrupts]]
//| name = "far"
//| period = "1500 us"
//| core = 1
//| handler = "5 us"
//| signal = "SIGRTMIN+1"
//? .interrupts.near.program_latency_ns.max == 5000
//? .interrupts.far.program_latency_ns.max == 8000

#include "check.h"

static volatile int64_t heard_at[2];

static void Hear(int signal) { heard_at[signal - SIGRTMIN] = Elapsed(); }

int main(void) {
  Pin(pthread_self(), 0);
  (void)signal(SIGRTMIN, Hear);
  (void)signal(SIGRTMIN + 1, Hear);
  uint64_t state = 1;
  while (heard_at[1] == 0) {
    for (int i = 0; i < 10000; ++i) state = state * state + i;
  }
  EXPECT_US(heard_at[0], 1005);
  EXPECT_US(heard_at[1], 1508);
  return state == 7;
}
