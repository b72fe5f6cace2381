// ATGA against the conventional model, whose tasks pay in steps.

#include <gtest/gtest.h>

#include "osmodel/testing/simulation.h"
#include "osmodel/testing/task_set.h"

namespace rtshim {
namespace {

// The middle task's job ends one tick before the urgent task's second release.
Duration WorstResponse(size_t task, Duration granularity) {
  const TaskSet set{
      .tasks = {{.period = 20, .cost = 6, .offset = 2, .priority = 3},
                {.period = 100, .cost = 13, .offset = 4, .priority = 2},
                {.period = 100, .cost = 30, .offset = 1, .priority = 1}}};
  Target target = TargetFor(set);
  target.sim.granularity = granularity;
  Simulation simulation(set, target);
  simulation.KeepJobsWhole();
  simulation.Run(40);
  return simulation.WorstResponse(task);
}

TEST(Atga, PreemptsOnTheExactInstant) {
  EXPECT_EQ(WorstResponse(0, Duration()), kTick * 6);
  EXPECT_EQ(WorstResponse(1, Duration()), kTick * 17);
}

TEST(FixedGranularity, StartsAnUrgentJobUpToOneStepLate) {
  EXPECT_EQ(WorstResponse(0, kTick * 4), kTick * (6 + 3));
}

// Razaghi and Gerstlauer's third scenario: the late start pushes the job's last
// step past a release, and the error is that whole job, far more than a step.
TEST(FixedGranularity, CanBeWrongByAWholeJob) {
  EXPECT_EQ(WorstResponse(1, kTick * 4), kTick * (17 + 3 + 6));
}

}  // namespace
}  // namespace rtshim
