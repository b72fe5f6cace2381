
#include "shim/native/parallel/governor.h"

#include <gtest/gtest.h>

#include <cstdint>

namespace rtshim {
namespace {

// Over three seconds, against one thread, if several are `gain` times as fast.
double SpeedUp(double gain) {
  constexpr int64_t kStepNs = 10'000;
  constexpr int64_t kEndNs = 3'000'000'000;
  Governor governor;
  double work = 0;
  for (int64_t now = 0; now < kEndNs; now += kStepNs) {
    const bool parallel =
        governor.AllowsParallel(now, static_cast<int64_t>(work));
    work += kStepNs * (parallel ? gain : 1);
  }
  return work / kEndNs;
}

TEST(Governor, KeepsNearlyAllOfAGain) { EXPECT_GT(SpeedUp(2), 1.95); }

TEST(Governor, LosesLittleWhereThreadsHurt) {
  EXPECT_GT(SpeedUp(0.9), 0.99);
  EXPECT_GT(SpeedUp(0.01), 0.97);
}

}  // namespace
}  // namespace rtshim
