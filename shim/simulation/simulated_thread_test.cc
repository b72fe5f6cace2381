#include "shim/simulation/simulated_thread.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>

#include "annotate/abi/price.h"
#include "shim/simulation/test_executor.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

// The default target has one cycle in a nanosecond.
class SimulatedThreadTest : public testing::Test {
 protected:
  SimulatedThreadTest() { self_.AwaitTurn(); }

  static Stretch Work(int64_t cycles) {
    return {.subcycles = cycles * abi::kParts,
            .instruction_parts = cycles * abi::kParts};
  }
  void SetAlarm(Duration after) {
    self_.signals().SetAction(kAlarmSignal, {.handler = 0x1000}, 0);
    self_.process()
        .timers()
        .Get(SignalTimers::Builtin::kAlarm)
        .Arm(after, Duration(), 0);
  }

  TestExecutor executor_{Target()};
  Meter& meter_ = executor_.simulation().meter();
  SimulatedThread self_{executor_.simulation(), executor_.current()};
};

TEST_F(SimulatedThreadTest, ACallHappensWhenTheThreadHasPaid) {
  self_.Leave();
  self_.Enter(Work(700));
  EXPECT_EQ(self_.now(), Time() + Duration::Nanos(700));
  EXPECT_EQ(self_.thread().statistics.instructions, 700);
  EXPECT_EQ(self_.thread().calls, 1);
}

TEST_F(SimulatedThreadTest, TheBudgetEndsJustAfterTheNextTimer) {
  SetAlarm(Duration::Nanos(500));
  const Budget budget = self_.Leave();
  EXPECT_EQ(budget.price, 501 * abi::kOneCycle);
  EXPECT_EQ(budget.order_limit, abi::kOneCycle);
}

TEST_F(SimulatedThreadTest, AHandlerRunsWithinTheDelayAndTheRestFollows) {
  SetAlarm(Duration::Nanos(500));
  self_.Leave();
  self_.Enter(Work(700));
  EXPECT_THAT(executor_.handled(), ElementsAre(kAlarmSignal));
  EXPECT_EQ(self_.now(), Time() + Duration::Nanos(700));
}

TEST_F(SimulatedThreadTest, AnOrderingPointKeepsTheRestOfTheBudget) {
  const int64_t rest = self_.Leave().price - 10 * abi::kOneCycle;
  Stretch stretch = Work(10);
  stretch.stop = Stretch::Stop::kOrderingPoint;
  stretch.unspent = rest;
  self_.Enter(stretch);
  EXPECT_EQ(self_.Leave().price, rest);
}

TEST_F(SimulatedThreadTest, ANegativeStretchIsMadeUpForByTheNext) {
  for (const int64_t cycles : {-30, 100}) {
    self_.Leave();
    self_.Enter(Work(cycles));
  }
  EXPECT_EQ(self_.now(), Time() + Duration::Nanos(70));
}

TEST_F(SimulatedThreadTest, EveryDelayIsPutDownToOneSource) {
  Stretch stretch = Work(100);
  stretch.estimated_subcycles = 10 * abi::kParts;
  stretch.library_subcycles = 20 * abi::kParts;
  stretch.declared = Duration::Nanos(5);
  self_.PayOnReturn(Duration::Nanos(3));
  self_.Leave();
  self_.Enter(stretch);
  meter_.Close();
  EXPECT_EQ(meter_.sources().annotated, Duration::Nanos(70));
  EXPECT_EQ(meter_.sources().estimated, Duration::Nanos(10));
  EXPECT_EQ(meter_.sources().modelled, Duration::Nanos(23));
  EXPECT_EQ(meter_.sources().declared, Duration::Nanos(5));
  EXPECT_EQ(self_.now(), Time() + Duration::Nanos(108));
}

}  // namespace

}  // namespace rtshim
