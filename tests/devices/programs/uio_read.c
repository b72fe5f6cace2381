// A read of a UIO file ends after every step of the chain, and gives a count.
//
//| gic = {latency = "1 us", acknowledge = "2 us", end_of_interrupt = "4 us"}
//| [[interrupts]]
//| name = "a"
//| period = "1 ms"
//| handler = "8 us"
//| task = "16 us"
//? .interrupts.a | .raised == 5 and .lost == 2 and .lost_at_file == 2
//? .interrupts.a.entry_latency_ns.max == 3000
//? .interrupts.a.task_latency_ns.max == 31000
//? .interrupts.a.program_latency_ns | .count == 3 and .min == 31000
//? .threads[0].jobs.period_ns == 1000000

#include "check.h"

int main(void) {
  const int uio = OpenDevice("/dev/uio0");
  for (int n = 1; n <= 2; ++n) {
    EXPECT_EQ(AwaitInterrupt(uio), n);
    EXPECT_US(Elapsed(), n * 1000 + 31);
  }
  uint64_t count = 0;
  EXPECT_ERROR(read(uio, &count, 8), EINVAL);
  fcntl(uio, F_SETFL, O_NONBLOCK);
  EXPECT_ERROR(read(uio, &count, 4), EAGAIN);
  usleep(3500);
  EXPECT_EQ(AwaitInterrupt(dup(uio)), 5);
  EXPECT_ERROR((intptr_t)mmap(NULL, 4096, PROT_READ, MAP_SHARED, uio, 0),
               EINVAL);
  EXPECT_ERROR(write(open("/dev/uio0", O_RDONLY), &count, 4), EBADF);
  return 0;
}
