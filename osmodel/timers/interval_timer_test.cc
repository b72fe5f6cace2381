#include "osmodel/timers/interval_timer.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class NotingTimer final : public IntervalTimer {
 public:
  explicit NotingTimer(Kernel& kernel, TimerBase base = {})
      : IntervalTimer(kernel, base), kernel_(kernel) {}

  std::vector<Time> expiries;

 private:
  void Expired() override { expiries.push_back(kernel_.now()); }

  Kernel& kernel_;
};

TEST(IntervalTimer, ExpiresOnceWithoutAnInterval) {
  Bench bench;
  NotingTimer timer(bench.kernel());
  timer.Arm(Ms(3), Duration(), 0);
  bench.RunUntil(AtMs(1));
  EXPECT_EQ(timer.Remaining(), Ms(2));
  bench.RunUntil(AtMs(9));
  EXPECT_THAT(timer.expiries, ElementsAre(AtMs(3)));
  EXPECT_EQ(timer.Acknowledge().count, 1);
  EXPECT_FALSE(timer.armed());
}

TEST(IntervalTimer, CountsThePeriodsThatNobodyTook) {
  Bench bench;
  NotingTimer timer(bench.kernel());
  timer.Arm(Ms(2), Ms(10), 0);
  bench.RunUntil(AtMs(35));
  EXPECT_EQ(timer.Remaining(), Ms(7));
  const IntervalTimer::Expiries taken = timer.Acknowledge();
  EXPECT_EQ(taken.count, 4);
  EXPECT_EQ(taken.latest, Ms(32));
  bench.RunUntil(AtMs(60));
  EXPECT_THAT(timer.expiries, ElementsAre(AtMs(2), AtMs(42)));
}

TEST(IntervalTimer, CanBeShiftedAndDisarmed) {
  Bench bench;
  NotingTimer shifted(bench.kernel());
  NotingTimer disarmed(bench.kernel());
  shifted.Arm(Ms(5), Duration(), 0);
  disarmed.Arm(Ms(5), Duration(), 0);
  shifted.Shift(Ms(-2));
  disarmed.Disarm();
  bench.RunUntil(AtMs(9));
  EXPECT_THAT(shifted.expiries, ElementsAre(AtMs(3)));
  EXPECT_THAT(disarmed.expiries, IsEmpty());
}

TEST(IntervalTimer, OnATasksCpuTimeStandsStillWhileItWaits) {
  Bench bench;
  Task& task = bench.Start(1);
  NotingTimer timer(bench.kernel(), {TimerBase::Kind::kTaskCpu, &task});
  timer.Arm(Ms(5), Duration(), 0);
  bench.RunUntil(AtMs(2));
  bench.kernel().Block(task, {.timeout = {AtMs(12)}});
  bench.RunUntil(AtMs(30));
  EXPECT_THAT(timer.expiries, ElementsAre(AtMs(15)));
}

TEST(IntervalTimer, OnTheProcessesCpuTimeCountsEveryBusyCore) {
  Bench bench(4);
  bench.Start(1);
  bench.Start(1);
  NotingTimer timer(bench.kernel(), {TimerBase::Kind::kProcessCpu});
  timer.Arm(Ms(10), Duration(), 0);
  bench.RunUntil(AtMs(30));
  EXPECT_THAT(timer.expiries, ElementsAre(AtMs(5)));
}

TEST(IntervalTimer, TimersOfOneInstantShareAnInterrupt) {
  Target target = TargetWithCores(1);
  target.os.costs.timer_interrupt = Ms(1);
  Bench bench(target);
  Task& task = bench.Start(1);
  NotingTimer first(bench.kernel());
  NotingTimer second(bench.kernel());
  first.Arm(Ms(3), Duration(), 0);
  second.Arm(Ms(3), Duration(), 0);
  bench.RunUntil(AtMs(10));
  EXPECT_EQ(bench.kernel().CpuTime(task), Ms(9));
}

}  // namespace
}  // namespace rtshim
