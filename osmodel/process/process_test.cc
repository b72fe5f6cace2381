#include "osmodel/process/process.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

TEST(ProcessTest, AForkedChildKeepsOneThreadAndNoTimerOrSignal) {
  Bench bench(2);
  Process& process = bench.process();
  const Thread& main = bench.Start(1);
  Thread& forker = bench.Start(1);
  bench.Catch(kAlarmSignal);
  bench.RunUntil(AtMs(5));
  process.timers().SetAlarm(9, 0);
  bench.signals().Send({.number = kAlarmSignal}, nullptr, 0);

  process.BecomeChild(forker, 200);
  EXPECT_FALSE(main.is_alive());
  EXPECT_EQ(process.ThreadByTid(200), &forker);
  EXPECT_FALSE(process.timers().HasCaughtAlarm());
  EXPECT_EQ(bench.signals().Pending(forker), 0);
  EXPECT_EQ(process.CpuClock().Read(), ClockTime());
}

TEST(ProcessTest, OneAddressInTwoProcessesHasTwoKeys) {
  Bench bench;
  const Process& other = bench.kernel().AddProcess(bench.host(), 200);
  EXPECT_NE(bench.process().KeyOf(0x1000), other.KeyOf(0x1000));
  EXPECT_EQ(other.KeyOf(0x7fff'ffff'f000).offset(), 0x7fff'ffff'f000);
}

}  // namespace

}  // namespace rtshim
