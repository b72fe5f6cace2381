#include "osmodel/jobs/jobs.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

TEST(Jobs, TheDeadlineIsThePeriodThatTheReleasesShow) {
  Jobs jobs;
  EXPECT_FALSE(jobs.Next(AtMs(0), AtMs(10), {}));
  EXPECT_FALSE(jobs.Next(AtMs(20), AtMs(20), {})->missed);
  EXPECT_TRUE(jobs.Next(AtMs(31), AtMs(30), {})->missed);
  EXPECT_EQ(jobs.response_times().largest(), Ms(11));
}

TEST(Jobs, SkippedReleasesDoNotHideAnOverrun) {
  Jobs jobs;
  jobs.Next(AtMs(0), AtMs(10), {});
  jobs.Next(AtMs(12), AtMs(20), {});
  EXPECT_TRUE(jobs.Next(AtMs(45), AtMs(50), {})->missed);
  EXPECT_EQ(jobs.period(), Ms(10));
}

TEST(Jobs, ADeclaredDeadlineComesBeforeThePeriod) {
  SchedulingParameters declared;
  declared.deadline = Ms(2);
  Jobs jobs;
  jobs.Next(AtMs(0), AtMs(10), declared);
  EXPECT_TRUE(jobs.Next(AtMs(13), AtMs(20), declared)->missed);
}

TEST(Jobs, ARepeatedWaitForOneReleaseEndsNoJob) {
  Jobs jobs;
  jobs.Next(AtMs(0), AtMs(10), {});
  EXPECT_FALSE(jobs.Next(AtMs(5), AtMs(10), {}));
  EXPECT_EQ(jobs.response_times().count(), 0);
}

TEST(Jobs, TheEndOfTheRunCountsOnlyAnOverdueJobAsMissed) {
  for (const int end : {20, 21}) {
    Jobs jobs;
    jobs.set_period(Ms(10));
    jobs.Next(AtMs(0), AtMs(10), {});
    jobs.Cut(AtMs(end), {});
    EXPECT_EQ(jobs.misses(), end - 20);
  }
}

}  // namespace
}  // namespace rtshim
