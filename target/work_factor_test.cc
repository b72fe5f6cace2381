#include "target/work_factor.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(WorkFactorTest, OneLosesNoPicosecond) {
  const Duration odd = Duration::Picos((int64_t{1} << 60) + 1);
  EXPECT_EQ(WorkFactor(1).Grown(odd), odd);
  EXPECT_EQ(WorkFactor().WorkWithin(odd), odd);
}

TEST(WorkFactorTest, TurnsWorkIntoTimeAndBack) {
  EXPECT_EQ(WorkFactor(2.5).Grown(Duration::Nanos(4)), Duration::Nanos(10));
  EXPECT_EQ(WorkFactor(3).WorkWithin(Duration::Picos(11)), Duration::Picos(3));
}

TEST(WorkFactorTest, NeitherOverflowsNorVanishes) {
  EXPECT_TRUE(WorkFactor(1e6).Grown(Duration::Seconds(100)).is_infinite());
  EXPECT_TRUE(WorkFactor(0.5).WorkWithin(Duration::Infinite()).is_infinite());
  EXPECT_EQ(WorkFactor(0).Grown(Duration::Picos(1)), Duration::Picos(1));
  EXPECT_EQ(WorkFactor(2).Grown(Duration()), Duration());
}

}  // namespace
}  // namespace rtshim
