#include "cli/questions/ladder.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace rtshim::questions {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

void ExpectSteps(const std::vector<double>& rungs, double low, double high,
                 double ratio) {
  EXPECT_EQ(rungs.front(), low);
  EXPECT_EQ(rungs.back(), high);
  for (size_t i = 1; i < rungs.size(); ++i) {
    ASSERT_GT(rungs[i], rungs[i - 1]);
    ASSERT_LE(rungs[i] / rungs[i - 1], ratio + 1e-12) << rungs[i];
  }
}

TEST(LadderTest, StepsAreWellWithinOnePercent) {
  ExpectSteps(RealLadder(0.0123456, 77.7777), 0.0123456, 77.7777, 1.005);
  ExpectSteps(WholeLadder(333, 1e11), 333, 1e11, 1.005);
  ExpectSteps(BinaryLadder(1000, 1e9), 1000, 1e9, 1.008);
}

TEST(LadderTest, HasTheValuesThatHardwareHas) {
  EXPECT_THAT(WholeLadder(0, 3), ElementsAre(0, 1, 2, 3));
  EXPECT_EQ(WholeLadder(1, 999).size(), 999);
  EXPECT_THAT(WholeLadder(1, 5000), Contains(4096));
  EXPECT_THAT(BinaryLadder(1024, 1 << 20), Contains(48 << 10));
  EXPECT_THAT(RealLadder(0, 0), ElementsAre(0));
  EXPECT_EQ(FormatRung(RealLadder(0.1, 1)[1]), "0.1005");
}

}  // namespace
}  // namespace rtshim::questions
