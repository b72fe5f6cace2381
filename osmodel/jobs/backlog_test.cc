#include "osmodel/jobs/backlog.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

std::vector<Time> Take(Backlog& backlog, int64_t units) {
  std::vector<Sent> taken;
  backlog.Take(units, taken);
  std::vector<Time> times(taken.size());
  std::ranges::transform(taken, times.begin(), &Sent::at);
  return times;
}

TEST(BacklogTest, AReadTakesTheMessagesThatBeginInIt) {
  Backlog backlog;
  for (const int time : {1, 2, 3}) backlog.Put({AtMs(time)}, 10);
  EXPECT_THAT(Take(backlog, 4), ElementsAre(AtMs(1)));
  EXPECT_THAT(Take(backlog, 6), ElementsAre());
  EXPECT_THAT(Take(backlog, 99), ElementsAre(AtMs(2), AtMs(3)));
  EXPECT_TRUE(backlog.empty());
}

TEST(BacklogTest, AnUrgentMessageOvertakes) {
  Backlog backlog;
  backlog.Put({AtMs(1)}, 1, 0);
  backlog.Put({AtMs(2)}, 1, 5);
  backlog.Put({AtMs(3)}, 1, 5);
  EXPECT_THAT(Take(backlog, 3), ElementsAre(AtMs(2), AtMs(3), AtMs(1)));
}

TEST(BacklogTest, WithoutRoomNoEventSeemsLaterThanItWas) {
  constexpr int kCount = 100'000;
  Backlog backlog;
  for (int i = 0; i < kCount; ++i) backlog.Put({AtMs(i)}, 1);
  for (int i = 0; i < kCount; ++i) ASSERT_LE(Take(backlog, 1).at(0), AtMs(i));
}

}  // namespace

}  // namespace rtshim
