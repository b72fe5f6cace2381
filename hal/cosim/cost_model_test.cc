#include "hal/cosim/cost_model.h"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace rtshim {
namespace {

const std::vector<Pace> kPair(2, {.simulate = 0.2, .send = 500, .wake = 4500});

TEST(CostModelTest, AddsBlockingToTheSlowestMember) {
  // 0.2 + 500 / 1e4, and for each member (1e4 * 0.2 + 5000) / 1e6.
  EXPECT_NEAR(
      1 / PredictSpeed(kPair, Duration::Micros(10), Duration::Millis(1)),
      0.25 + 2 * 0.007, 1e-9);
}

TEST(CostModelTest, ExactMembersAreNoWorseThanSerial) {
  EXPECT_NEAR(1 / PredictSpeed(kPair, Duration::Micros(100), Duration()),
              2 * (0.205 + 0.05), 1e-9);
}

TEST(CostModelTest, TheBestPeriodBalancesMessagesAndBlocking) {
  // The least of 500 / n + 2 * 0.2 * n / 1e6.
  const double optimum = std::sqrt(500 / (2 * 0.2 / 1e6));
  EXPECT_NEAR(BestUpdatePeriod(kPair, Duration::Millis(1)).nanos(), optimum,
              0.13 * optimum);
}

}  // namespace
}  // namespace rtshim
