#include "osmodel/jobs/grid.h"

#include <gtest/gtest.h>

#include <cstdint>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

using Reading = Aim::Reading;

constexpr Duration Us(int64_t count) { return Duration::Micros(count); }

// Sleeps until `at` from `now`, in milliseconds.
Time Until(Grid& grid, int now, int at, Reading reading = Reading::kNone) {
  return grid.Add(
      {AtMs(at), AtMs(at), /*absolute=*/true, reading, Ms(at - now)},
      AtMs(now));
}

// Reads the clock at `now`, and sleeps for `length`.
Time For(Grid& grid, Time now, Duration length) {
  return grid.Add({now + length, now + length, /*absolute=*/false,
                   Reading::kAfterWork, length},
                  now);
}

Grid EveryTenUpToThirty() {
  Grid grid;
  for (const int at : {10, 20, 30}) Until(grid, at - 8, at);
  return grid;
}

TEST(GridTest, TwoEqualGapsShowThePeriod) {
  Grid grid;
  Until(grid, 0, 10);
  Until(grid, 12, 20);
  EXPECT_TRUE(grid.period().is_zero());
  Until(grid, 22, 30);
  EXPECT_EQ(grid.period(), Ms(10));
}

TEST(GridTest, IrregularAimsShowNoneEvenIfTwoGapsAgree) {
  Grid grid;
  for (const int at : {3, 10, 12, 25, 29, 40, 46, 52, 70}) {
    Until(grid, at - 1, at);
    EXPECT_TRUE(grid.period().is_zero()) << at;
  }
}

TEST(GridTest, SkippingOrMovingAfterAnOverrunKeepsThePeriod) {
  for (const int step : {20, 22, 12}) {
    Grid grid = EveryTenUpToThirty();
    for (int release = 30; release < 200; release += step)
      Until(grid, release + 12, release + step, Reading::kAfterWork);
    EXPECT_EQ(grid.period(), Ms(10)) << step;
  }
}

TEST(GridTest, AThreadThatCannotKnowOfAnOverrunHasChangedItsPeriod) {
  Grid grid = EveryTenUpToThirty();
  Until(grid, 45, 60);
  EXPECT_TRUE(grid.is_changing());
  Until(grid, 75, 90);
  EXPECT_EQ(grid.period(), Ms(30));
  EXPECT_FALSE(grid.is_changing());
}

TEST(GridTest, EqualWaitsAreNoPeriodUntilTheyFollowTheClock) {
  for (const bool follows : {false, true}) {
    Grid grid;
    for (int round = 0; round < 20; ++round)
      For(grid, AtMs(6 * round + 1), Ms(5));
    EXPECT_TRUE(grid.is_ambiguous());
    grid.Settle(follows);
    EXPECT_EQ(grid.period(), follows ? Ms(6) : Duration());
  }
}

TEST(GridTest, WaitsInWholeMillisecondsFindTheGridBelowThem) {
  Grid grid;
  Time release;
  for (int round = 0; round < 30; ++round) {
    const Time now = AtMs(10 * round) + Us(1000 + round * 370 % 2000);
    const Duration left = AtMs(10 * round + 10) - now;
    release = For(grid, now, Ms((left + Us(999)) / Ms(1)));
  }
  EXPECT_EQ(grid.period(), Ms(10));
  EXPECT_GE(release, AtMs(300));
  EXPECT_LT(release, AtMs(300) + Us(100));
}

}  // namespace

}  // namespace rtshim
