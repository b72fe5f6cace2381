#include "osmodel/jobs/untimed.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

// Whether a note of `doubt` in a thread of that priority casts doubt on a job
// at 5.
bool Reaches(int cores, int priority, Doubt doubt, bool waited = false) {
  Bench bench(cores);
  Untimed& untimed = bench.kernel().untimed();
  const Thread& job = bench.Start(5);
  const Untimed::Marker marker = untimed.MarkerOf(job);
  untimed.Note(bench.Start(priority), doubt, "f");
  return untimed.Since(marker, job, waited).Has(doubt);
}

TEST(UntimedTest, AnotherThreadMattersIfItCanTakeTheCore) {
  EXPECT_TRUE(Reaches(1, 9, Doubt::kDefaultCost));
  EXPECT_TRUE(Reaches(1, 5, Doubt::kDefaultCost));
  EXPECT_FALSE(Reaches(1, 4, Doubt::kDefaultCost));
  EXPECT_FALSE(Reaches(2, 9, Doubt::kDefaultCost));
}

TEST(UntimedTest, AnothersDiskMattersOnlyToAJobThatWaits) {
  EXPECT_FALSE(Reaches(1, 9, Doubt::kDiskIo));
  EXPECT_TRUE(Reaches(4, 1, Doubt::kDiskIo, /*waited=*/true));
}

TEST(UntimedTest, WhatCameBeforeTheJobDoesNotCount) {
  Bench bench;
  Untimed& untimed = bench.kernel().untimed();
  const Thread& job = bench.Start(5);
  untimed.Note(job, Doubt::kDiskIo, "open");
  const Untimed::Marker marker = untimed.MarkerOf(job);
  untimed.Note(job, Doubt::kDefaultCost, "f");
  EXPECT_FALSE(untimed.Since(marker, job, false).Has(Doubt::kDiskIo));
  EXPECT_STREQ(untimed.CausesOf(job).front().name, "f");
}

TEST(UntimedTest, ALockPassesOnWhatRanUnderIt) {
  Bench bench(4);
  Untimed& untimed = bench.kernel().untimed();
  const Thread& job = bench.Start(5);
  Thread& logger = bench.Start(1);
  const Untimed::Marker marker = untimed.MarkerOf(job);
  logger.locks_held = 1;
  untimed.Note(logger, Doubt::kDiskIo, "fsync");
  logger.locks_held = 0;
  untimed.LockReleased(logger, {1, 64});
  untimed.LockTaken(job, {1, 128}, marker.notes);
  EXPECT_TRUE(untimed.Since(marker, job, false).empty());
  untimed.LockTaken(job, {1, 64}, marker.notes);
  EXPECT_TRUE(untimed.Since(marker, job, false).Has(Doubt::kDiskIo));
}

}  // namespace

}  // namespace rtshim
