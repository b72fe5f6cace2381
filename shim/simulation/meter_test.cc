#include "shim/simulation/meter.h"

#include <gtest/gtest.h>

#include "annotate/abi/price.h"
#include "shim/simulation/test_executor.h"

namespace rtshim {
namespace {

// The default target has one cycle in a nanosecond.
class MeterTest : public testing::Test {
 protected:
  MeterTest() {
    kernel_.Advance();
    meter_.Add(account_);
    account_.thread.parameters.work_factor = WorkFactor(4);
  }

  TestExecutor executor_{Target()};
  Kernel& kernel_ = executor_.simulation().kernel();
  Meter& meter_ = executor_.simulation().meter();
  ThreadAccount account_{executor_.current()};
};

TEST_F(MeterTest, AWorkFactorShortensTheBudgetToTheNextTimer) {
  executor_.simulation()
      .process()
      .timers()
      .Get(SignalTimers::Builtin::kAlarm)
      .Arm(Duration::Nanos(402), Duration(), 0);
  const Budget budget = meter_.Grant(account_);
  EXPECT_EQ(budget.price, 101 * abi::kOneCycle);
  EXPECT_EQ(budget.order_limit, abi::kOneCycle);
}

TEST_F(MeterTest, AWorkFactorStretchesEachSource) {
  const Stretch stretch = {.subcycles = 100 * abi::kParts,
                           .library_subcycles = 20 * abi::kParts,
                           .declared = Duration::Nanos(5),
                           .extra = meter_.ChargeHostTime(1)};
  EXPECT_EQ(meter_.Measure(account_, stretch),
            Duration::Nanos(420) + stretch.extra * 4);
  EXPECT_EQ(meter_.sources().annotated, Duration::Nanos(320));
  EXPECT_EQ(meter_.sources().modelled, Duration::Nanos(80));
  EXPECT_EQ(meter_.sources().declared, Duration::Nanos(20));
  EXPECT_EQ(meter_.sources().host, stretch.extra * 4);
}

}  // namespace
}  // namespace rtshim
