#include "cli/questions/headroom.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/questions/test_trials.h"

namespace rtshim::questions {
namespace {

using enum Verdict;

Headroom OfAll(const std::function<Trial(double)>& formula, size_t width = 1) {
  return FindHeadroom(TryBy(formula), width).value().headrooms.back();
}

std::function<Trial(double)> MetUpTo(double most) {
  return [most](double factor) {
    return TrialOf(factor <= most ? kMet : kMissed);
  };
}

TEST(HeadroomTest, IsTheGreatestRungThatIsMet) {
  for (const size_t width : {1, 16}) {
    EXPECT_EQ(OfAll(MetUpTo(3.14159), width).factor, 3.14);
    EXPECT_EQ(OfAll(MetUpTo(1), width).factor, 1);
    EXPECT_EQ(OfAll(MetUpTo(0.6666), width).factor, 0.666);
  }
}

TEST(HeadroomTest, SaysWhereTheLadderEnds) {
  const Headroom free = OfAll(MetUpTo(1e9));
  EXPECT_EQ(free.factor, kGreatestFactor);
  EXPECT_FALSE(free.limit);
  const Headroom hopeless = OfAll(MetUpTo(0));
  EXPECT_FALSE(hopeless.factor);
  EXPECT_EQ(hopeless.limit->Cause(), "thread 'loop' misses");
}

TEST(HeadroomTest, StopsWhereALoopSkipsOrTheProgramNoLongerEnds) {
  EXPECT_EQ(OfAll([](double factor) {
              return TrialOf(kMet, factor > 5 ? 2000 : 1000);
            }).factor,
            5);
  const Headroom endless = OfAll([](double factor) {
    Trial trial = TrialOf(kMet);
    if (factor > 7) trial.report.outcome = "until";
    return trial;
  });
  EXPECT_EQ(endless.factor, 7);
  EXPECT_EQ(endless.limit->Cause(), "the program does not end");
}

TEST(HeadroomTest, ADoubtThatWorkCannotChangeTakesOneRun) {
  int runs = 0;
  EXPECT_FALSE(OfAll([&](double) {
                 ++runs;
                 return TrialOf(kUnknown);
               }).factor);
  EXPECT_EQ(runs, 1);
}

}  // namespace
}  // namespace rtshim::questions
