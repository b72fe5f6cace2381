#include "cli/questions/frontier.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

namespace rtshim::questions {
namespace {

Seen Explore(decltype(Survey) choose, size_t rungs, size_t width,
             const std::function<bool(size_t)>& has, Seen seen = {}) {
  for (std::vector<size_t> next;
       !(next = choose(rungs, seen, width)).empty();) {
    for (const size_t rung : next) {
      EXPECT_LT(rung, rungs);
      EXPECT_TRUE(seen.emplace(rung, has(rung)).second) << "twice: " << rung;
    }
  }
  return seen;
}

TEST(FrontierTest, FindsEveryThresholdAtAnyWidth) {
  for (const size_t width : {0, 1, 3, 64}) {
    for (size_t first = 1; first < 500; ++first) {
      const auto has = [&](size_t rung) { return rung >= first; };
      ASSERT_EQ(FirstFound(Explore(Survey, 500, width, has)), first);
      ASSERT_EQ(FirstFound(Explore(Climb, 500, width, has, {{0, false}})),
                first);
    }
  }
}

TEST(FrontierTest, ASurveyFindsANarrowWindowBelowTheTop) {
  const Seen seen = Explore(
      Survey, 1000, 1, [](size_t rung) { return rung >= 401 && rung < 420; });
  EXPECT_EQ(FirstFound(seen), 401);
  EXPECT_FALSE(seen.at(999));
}

TEST(FrontierTest, ASurveyTriesAllOfAShortLadder) {
  for (const size_t rungs : {1, 2, 32}) {
    EXPECT_EQ(Explore(Survey, rungs, 1, [](size_t) { return true; }).size(),
              rungs);
  }
}

TEST(FrontierTest, AClimbReachesTheTopInAFewRuns) {
  const Seen seen =
      Explore(Climb, 3000, 1, [](size_t) { return false; }, {{0, false}});
  EXPECT_EQ(seen.rbegin()->first, 2999);
  EXPECT_LE(seen.size(), 6);
}

}  // namespace
}  // namespace rtshim::questions
