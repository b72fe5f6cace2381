#include "hal/interrupts/gic.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

using enum InterruptState;

Gic::Route To(int cores, int priority) {
  return {.priority = priority, .targets = CoreSet::FirstN(cores)};
}

TEST(GicTest, GoesThroughTheFourStates) {
  Gic gic({To(1, 5)}, 1);
  EXPECT_EQ(gic.state(0), kInactive);
  EXPECT_TRUE(gic.Raise(0));
  EXPECT_FALSE(gic.Raise(0));
  EXPECT_EQ(gic.state(0), kPending);
  EXPECT_EQ(gic.Acknowledge(0), 0);
  EXPECT_EQ(gic.state(0), kActive);
  EXPECT_TRUE(gic.Raise(0));
  EXPECT_EQ(gic.state(0), kActiveAndPending);
  EXPECT_FALSE(gic.Signalled(0));
  gic.EndOfInterrupt(0);
  EXPECT_EQ(gic.state(0), kPending);
  gic.Acknowledge(0);
  gic.EndOfInterrupt(0);
  EXPECT_EQ(gic.state(0), kInactive);
}

TEST(GicTest, OrdersByPriorityAndThenByNumber) {
  Gic gic({To(1, 5), To(1, 9), To(1, 5)}, 1);
  for (const int id : {2, 0, 1}) gic.Raise(id);
  for (const int id : {1, 0, 2}) {
    EXPECT_EQ(gic.Acknowledge(0), id);
    EXPECT_FALSE(gic.Signalled(0));
    gic.EndOfInterrupt(0);
  }
}

TEST(GicTest, OnlyAHigherPriorityPreempts) {
  Gic gic({To(1, 5), To(1, 6)}, 1);
  gic.Raise(0);
  gic.Acknowledge(0);
  gic.Raise(1);
  EXPECT_EQ(gic.Acknowledge(0), 1);
  gic.EndOfInterrupt(0);
  EXPECT_EQ(gic.state(0), kActive);
  EXPECT_EQ(gic.state(1), kInactive);
}

TEST(GicTest, OneOfTheTargetsTakesIt) {
  Gic gic({To(2, 5)}, 3);
  gic.Raise(0);
  EXPECT_TRUE(gic.Signalled(0) && gic.Signalled(1));
  EXPECT_FALSE(gic.Signalled(2));
  EXPECT_EQ(gic.Acknowledge(1), 0);
  gic.Raise(0);
  EXPECT_FALSE(gic.Acknowledge(0));
}

TEST(GicTest, MasksKeepItPending) {
  Gic gic({To(2, 5)}, 2);
  gic.route(0).enabled = false;
  gic.priority_mask(0) = 5;
  gic.priority_mask(1) = 4;
  gic.Raise(0);
  EXPECT_FALSE(gic.Signalled(1));
  gic.route(0).enabled = true;
  EXPECT_FALSE(gic.Signalled(0));
  EXPECT_TRUE(gic.Signalled(1));
}

TEST(GicTest, ALevelIsPendingUntilItIsLowered) {
  Gic gic({To(1, 5)}, 1);
  gic.route(0).trigger = Trigger::kLevel;
  gic.Raise(0);
  gic.Acknowledge(0);
  EXPECT_EQ(gic.state(0), kActiveAndPending);
  gic.EndOfInterrupt(0);
  EXPECT_TRUE(gic.Signalled(0));
  gic.Lower(0);
  EXPECT_EQ(gic.state(0), kInactive);
}

}  // namespace
}  // namespace rtshim
