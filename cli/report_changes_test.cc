#include "cli/report_changes.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace rtshim {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class ReportChangesTest : public testing::Test {
 protected:
  ReportChangesTest() {
    Activity activity;
    activity.name = "a";
    activity.count = 10;
    activity.worst = 1000;
    activity.deadline = 2000;
    before_.verdict = Verdict::kMet;
    before_.activities = {activity, activity};
    before_.activities[1].is_chain = true;
    after_ = before_;
  }

  std::vector<std::string> Regressions() const {
    return CompareReports(before_, after_, /*tolerance_percent=*/5).regressions;
  }

  Report before_;
  Report after_;
};

TEST_F(ReportChangesTest, OnlyGrowthBeyondTheToleranceFails) {
  after_.activities[0].worst = 1;
  after_.activities[1].worst = 1050;
  EXPECT_THAT(Regressions(), IsEmpty());
  after_.activities[1].worst = 1051;
  EXPECT_THAT(Regressions(),
              ElementsAre(HasSubstr("chain 'a' has a worst latency")));
}

TEST_F(ReportChangesTest, OldMissesPassAndNewOnesFail) {
  before_.activities[0].misses = after_.activities[0].misses = 2;
  EXPECT_THAT(Regressions(), IsEmpty());
  after_.activities.push_back(after_.activities[0]);
  after_.activities.back().ordinal = 1;
  EXPECT_THAT(Regressions(),
              ElementsAre(HasSubstr("new misses: 2, up from 0")));
}

TEST_F(ReportChangesTest, WhatCanNoLongerBeCheckedFails) {
  after_.activities[0].count = 0;
  after_.activities.pop_back();
  after_.verdict = Verdict::kUnknown;
  EXPECT_THAT(Regressions(),
              ElementsAre("thread 'a' has lost its jobs", "chain 'a' is gone",
                          "the verdict went from met to unknown"));
}

TEST_F(ReportChangesTest, TheFirstReleasePromisedNoDeadlineOrVerdict) {
  after_.activities[0].deadline.reset();
  EXPECT_THAT(Regressions(), ElementsAre("thread 'a' has lost its deadline"));
  before_.verdict.reset();
  after_.verdict = Verdict::kUnknown;
  EXPECT_THAT(Regressions(), IsEmpty());
  after_.failed = true;
  EXPECT_THAT(Regressions(), ElementsAre(HasSubstr("now fails")));
}

}  // namespace
}  // namespace rtshim
