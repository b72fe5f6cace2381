#include "cli/questions/trial.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/questions/test_trials.h"

namespace rtshim::questions {
namespace {

TEST(TrialTest, TheEarliestMissIsTheCulpritAndElseTheLeastMargin) {
  Trial trial = TrialOf(Verdict::kMissed);
  std::vector<Activity>& all = trial.report.activities;
  all.push_back(all[0]);
  all[1].is_chain = true;
  all[0].first_miss = 9000;
  all[1].first_miss = 8000;
  EXPECT_EQ(trial.Cause(), "chain 'loop' misses at 8 us");
  for (Activity& each : all) {
    each.misses = 0;
    each.first_miss.reset();
    each.least_margin_percent = each.is_chain ? 30 : 12.5;
  }
  EXPECT_EQ(trial.Cause(), "thread 'loop' has a margin of only 12.5%");
}

TEST(TrialTest, ALongerPeriodIsNotMetUnlessItFollowsTheClock) {
  const Report reference = TrialOf(Verdict::kMet, 1000).report;
  Trial skips = TrialOf(Verdict::kMet, 2000);
  Trial slower = skips;
  slower.report.clock_hertz /= 2;
  Trial starved = skips;
  starved.report.activities[0].period.reset();
  for (Trial* trial : {&skips, &slower, &starved})
    CheckPeriods(reference, *trial);
  EXPECT_EQ(skips.verdict, Verdict::kUnknown);
  EXPECT_EQ(skips.Cause(), "thread 'loop' has a period of 2 us, not 1 us");
  EXPECT_TRUE(slower.met());
  EXPECT_EQ(starved.Cause(), "thread 'loop' loses its period");
}

}  // namespace
}  // namespace rtshim::questions
