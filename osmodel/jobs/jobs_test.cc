#include "osmodel/jobs/jobs.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

Job JobOf(int release, int finish, int deadline) {
  return {AtMs(release), AtMs(finish), Ms(deadline)};
}

TEST(JobsTest, AJobThatEndsOnItsDeadlineHasMetIt) {
  Jobs jobs;
  jobs.Add(JobOf(0, 10, 10));
  EXPECT_EQ(jobs.misses(), 0);
  jobs.Add(JobOf(10, 21, 10));
  jobs.Add(JobOf(20, 31, 10));
  EXPECT_EQ(jobs.misses(), 2);
  EXPECT_EQ(jobs.first_miss(), AtMs(20));
}

TEST(JobsTest, TheLeastMarginIsAShareOfEachJobsOwnDeadline) {
  Jobs jobs;
  jobs.Add(JobOf(0, 50, 100));
  jobs.Add(JobOf(100, 108, 10));
  jobs.Add(JobOf(110, 111, 10));
  EXPECT_DOUBLE_EQ(jobs.least_margin().share, 0.2);
  EXPECT_EQ(jobs.least_margin().slack, Ms(2));
}

TEST(JobsTest, AJobWithoutADeadlineChecksNothing) {
  Jobs jobs;
  Job job{AtMs(0), AtMs(500)};
  job.doubts.Add(Doubt::kDiskIo);
  jobs.Add(job);
  EXPECT_EQ(jobs.count(), 1);
  EXPECT_FALSE(jobs.checked());
  EXPECT_TRUE(jobs.checked_doubts().empty());
  EXPECT_TRUE(jobs.doubts().Has(Doubt::kDiskIo));
}

TEST(JobsTest, TheSureMarginLeavesHostTimeOut) {
  Jobs jobs;
  Job job = JobOf(0, 15, 10);
  job.host_time = Ms(12);
  jobs.Add(job);
  jobs.Add(JobOf(20, 26, 10));
  EXPECT_DOUBLE_EQ(jobs.least_margin().share, -0.5);
  EXPECT_DOUBLE_EQ(jobs.least_sure_share(), 0.4);
}

TEST(JobsTest, ADeclaredDeadlineComesBeforeAnyPeriod) {
  SchedulingParameters declared;
  EXPECT_TRUE(Jobs::DeadlineOf(declared, {}).is_infinite());
  EXPECT_EQ(Jobs::DeadlineOf(declared, Ms(10)), Ms(10));
  declared.period = Ms(5);
  EXPECT_EQ(Jobs::DeadlineOf(declared, Ms(10)), Ms(5));
  declared.deadline = Ms(2);
  EXPECT_EQ(Jobs::DeadlineOf(declared, Ms(10)), Ms(2));
}

}  // namespace

}  // namespace rtshim
