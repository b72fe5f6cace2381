#include "base/time.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(Duration, SaturatesInsteadOfOverflowing) {
  EXPECT_TRUE(Duration::Seconds(int64_t{1} << 40).is_infinite());
  EXPECT_TRUE((Time::Never() + Duration::Nanos(1)).is_never());
  EXPECT_TRUE((Time::Never() - Time()).is_infinite());
}

TEST(Frequency, TotalDoesNotDependOnTheSplit) {
  const Frequency clock(1'200'000'000);
  uint32_t carry = 0;
  Duration sum;
  for (int i = 0; i < 1200; ++i) sum += clock.ToDuration(Cycles{7}, carry);
  carry = 0;
  EXPECT_EQ(sum, clock.ToDuration(Cycles{8400}, carry));
  EXPECT_EQ(clock.ToDuration(Cycles{8400}), Duration::Micros(7));
  EXPECT_EQ(clock.ToCycles(Duration::Micros(7)), Cycles{8400});
}

}  // namespace
}  // namespace rtshim
