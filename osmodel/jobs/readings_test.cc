#include "osmodel/jobs/readings.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <utility>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

Readings WithReadings(std::initializer_list<std::pair<PlaceId, int>> all) {
  Readings readings;
  readings.Restart(Time(), {});
  for (const auto& [place, time] : all)
    readings.Add(place, AtMs(time), Ms(time));
  return readings;
}

TEST(ReadingsTest, AGridBeginsAtTheLastReadingBeforeTheLoop) {
  const Readings readings = WithReadings({{1, 2}, {2, 7}, {3, 13}, {3, 19}});
  EXPECT_EQ(readings.OriginOf(*readings.Find(3)), AtMs(7));
}

TEST(ReadingsTest, RoundsEndAtReadingsThatAreTooLateForAWait) {
  const Readings readings = WithReadings({{1, 6}, {1, 12}, {1, 13}});
  EXPECT_THAT(LateRounds(*readings.Find(1), Time(), Ms(5), {}),
              ElementsAre(AtMs(6), AtMs(12)));
}

TEST(ReadingsTest, ReadingsInsideOneJobEndNoRound) {
  const Readings readings = WithReadings({{1, 2}, {1, 4}, {1, 6}, {1, 8}});
  EXPECT_TRUE(LateRounds(*readings.Find(1), Time(), Ms(5), {}).empty());
}

TEST(ReadingsTest, ALengthCountsFromTheLatestReading) {
  const Readings readings = WithReadings({{1, 0}, {2, 3}});
  const Aim aim = readings.AimOf(AtMs(6), /*absolute=*/false, AtMs(4), Ms(3));
  EXPECT_EQ(aim.reading, Aim::Reading::kAfterWork);
  EXPECT_EQ(aim.at, AtMs(5));
  EXPECT_EQ(aim.from_start, Ms(5));
}

TEST(ReadingsTest, ASleepAfterWorkThatReadNoClockIsBlind) {
  EXPECT_TRUE(
      WithReadings({}).AimOf(AtMs(8), false, AtMs(3), Ms(3)).is_blind());
  EXPECT_TRUE(
      WithReadings({{1, 0}}).AimOf(AtMs(8), false, AtMs(3), Ms(3)).is_blind());
}

}  // namespace

}  // namespace rtshim
