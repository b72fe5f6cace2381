#include "base/verdict.h"

#include <gtest/gtest.h>

#include <cstddef>
#include <string>

namespace rtshim {
namespace {

TEST(VerdictTest, EveryIdNamesItsOwnDoubt) {
  for (size_t i = 0; i < kDoubts; ++i) {
    const DoubtSet parsed = *ParseDoubts(IdOf(static_cast<Doubt>(i)));
    for (size_t j = 0; j < kDoubts; ++j)
      EXPECT_EQ(parsed.Has(static_cast<Doubt>(j)), i == j);
  }
}

TEST(VerdictTest, IdsComeInListsAndAnyCase) {
  const DoubtSet doubts = *ParseDoubts("Disk-IO, host-time\n");
  EXPECT_TRUE(doubts.Has(Doubt::kDiskIo));
  EXPECT_TRUE(doubts.Has(Doubt::kHostTime));
  EXPECT_TRUE(ParseDoubts("")->empty());
  EXPECT_NE(ParseDoubts("disk").status().message().find("disk-io"),
            std::string::npos);
}

TEST(VerdictTest, AMarginIsAPercentageBelowAHundred) {
  EXPECT_EQ(*ParseMargin("12.5 %"), 12.5);
  EXPECT_EQ(*ParseMargin("0"), 0);
  for (const char* bad : {"100", "-1", "nan", "", "5ms"})
    EXPECT_FALSE(ParseMargin(bad).ok()) << bad;
}

}  // namespace

}  // namespace rtshim
