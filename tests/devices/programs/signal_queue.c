// Signals queue up to a limit and carry the count. One that the program is not
// ready for does not end it.
//
//| [[interrupts]]
//| name = "a"
//| period = "1 ms"
//| signal = "SIGRTMIN+2"
//| signal_queue = 2
//? .interrupts.a | .lost == 3 and .lost_unheard == 1 and .lost_at_signal == 2

#include "check.h"
// After _GNU_SOURCE.
#include <sys/signalfd.h>

int main(void) {
  usleep(1500);
  const sigset_t set = BlockSignal(SIGRTMIN + 2);
  usleep(4000);
  const int expected[] = {2, 3, 6};
  for (int i = 0; i < 3; ++i) {
    siginfo_t info;
    EXPECT_EQ(sigwaitinfo(&set, &info), SIGRTMIN + 2);
    EXPECT_EQ(info.si_value.sival_int, expected[i]);
  }
  struct signalfd_siginfo record;
  EXPECT_EQ(read(signalfd(-1, &set, 0), &record, sizeof record), sizeof record);
  EXPECT_US(Elapsed(), 7000);
  return 0;
}
