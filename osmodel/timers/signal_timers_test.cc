#include "osmodel/timers/signal_timers.h"

#include <gtest/gtest.h>

#include "osmodel/signals/signal_calls.h"
#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

TEST(SignalTimersTest, ALateSignalCountsOverrunsAndReleasesAJob) {
  Script script;
  Signal taken;
  script.Add(1, AtMs(0), [&](Actor& self) {
    self.signals().SetBlocked(self.thread(), SignalBit(kAlarmSignal));
    SignalTimers& timers = self.process().timers();
    const ClockTime period = ClockTime::From(Ms(10));
    timers.Find(timers.Create(self.kernel().MonotonicClock(), {.value = 7}))
        ->Set({period, period}, /*absolute=*/false, 0);
    self.Work(Ms(35));
    AwaitSignal(self, SignalBit(kAlarmSignal), {}, taken);
    EXPECT_TRUE(timers.Delete(taken.details.origin));
  });
  script.Run();
  EXPECT_EQ(taken.details.value, 7);
  EXPECT_EQ(taken.details.extra, 2);
  EXPECT_EQ(taken.expiry.latest, AtMs(30));
}

TEST(SignalTimersTest, SettingATimerWithdrawsItsPendingSignal) {
  Bench bench;
  Thread& thread = bench.Start(1);
  bench.signals().SetBlocked(thread, SignalBit(kAlarmSignal));
  bench.process().timers().SetAlarm(1, 0);
  bench.RunUntil(AtMs(1001));
  EXPECT_EQ(bench.signals().Pending(thread), SignalBit(kAlarmSignal));
  bench.process().timers().SetAlarm(0, 0);
  EXPECT_EQ(bench.signals().Pending(thread), 0);
}

TEST(SignalTimersTest, AnAlarmGivesTheNearestSecondButNeverZero) {
  Bench bench;
  bench.Start(1);
  SignalTimers& timers = bench.process().timers();
  EXPECT_EQ(timers.SetAlarm(3, 0), 0);
  bench.RunUntil(AtMs(600));
  EXPECT_EQ(timers.SetAlarm(1, 0), 2);
  bench.RunUntil(AtMs(1500));
  EXPECT_EQ(timers.SetAlarm(0, 0), 1);
}

}  // namespace

}  // namespace rtshim
