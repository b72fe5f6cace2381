#include "cli/questions/search.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/questions/test_trials.h"

namespace rtshim::questions {
namespace {

using enum Verdict;

std::string Best(const std::string& key,
                 const std::function<Trial(double)>& formula) {
  const Range range = ParseRange(key + "=1..64").value();
  const SearchResult result = Search(range, TryBy(formula), 2).value();
  return result.best ? range.values[*result.best] : NameOf(result.verdict());
}

TEST(SearchTest, TheTopOfTheRangeMayMiss) {
  EXPECT_EQ(Best("cpu.cores",
                 [](double n) {
                   return TrialOf(n >= 23 && n < 30 ? kMet : kMissed);
                 }),
            "23");
}

TEST(SearchTest, UnknownIsNeverAnAnswer) {
  EXPECT_EQ(Best("cpu.cores",
                 [](double n) { return TrialOf(n > 9 ? kUnknown : kMissed); }),
            "unknown");
  EXPECT_EQ(Best("cpu.cores", [](double) { return TrialOf(kMissed); }),
            "missed");
}

TEST(SearchTest, ALoopThatSkipsReleasesIsNotMet) {
  const auto skips = [](double n) {
    return TrialOf(kMet, n < 40 ? 2000 : 1000);
  };
  EXPECT_EQ(Best("cpu.cores", skips), "40");
  EXPECT_EQ(Best("env.RATE", skips), "1");
}

}  // namespace
}  // namespace rtshim::questions
