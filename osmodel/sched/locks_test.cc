// Priority inheritance and ceilings, cycles of waits, and inversions.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

WaitQueue InheritingLock() {
  WaitQueue lock;
  lock.lends_priority = true;
  return lock;
}

TEST(Inheritance, TheOwnerRunsAtItsWaitersPriorityUntilTheWaitEnds) {
  Bench bench;
  WaitQueue lock = InheritingLock();
  Task& low = bench.Start(1);
  Task& middle = bench.Start(2);
  Task& high = bench.Start(3);
  bench.BlockOn(high, lock, low);
  EXPECT_EQ(low.rank, Rank::Fixed(3));
  EXPECT_EQ(low.state, TaskState::kRunning);
  EXPECT_EQ(middle.state, TaskState::kReady);

  bench.kernel().Wake(high, WakeReason::kWoken, 0);
  EXPECT_EQ(low.rank, Rank::Fixed(1));
}

TEST(Inheritance, FollowsAChainOfOwners) {
  Bench bench;
  WaitQueue outer = InheritingLock();
  WaitQueue inner = InheritingLock();
  Task& low = bench.Start(1);
  Task& middle = bench.Start(2);
  bench.BlockOn(middle, inner, low);
  bench.BlockOn(bench.Start(9), outer, middle);
  EXPECT_EQ(middle.rank, Rank::Fixed(9));
  EXPECT_EQ(low.rank, Rank::Fixed(9));
}

TEST(Inheritance, FallsBackToTheNextWaiterAtATimeOut) {
  Bench bench;
  WaitQueue lock = InheritingLock();
  Task& low = bench.Start(1);
  bench.BlockOn(bench.Start(4), lock, low);
  Task& high = bench.Start(7);
  bench.BlockOn(high, lock, low, {AtMs(5)});
  bench.RunUntil(AtMs(4));
  EXPECT_EQ(low.rank, Rank::Fixed(7));
  bench.RunUntil(AtMs(6));
  EXPECT_EQ(high.wake_reason, WakeReason::kTimedOut);
  EXPECT_EQ(low.rank, Rank::Fixed(4));
}

TEST(Inheritance, FollowsAChangeOfTheWaitersPriority) {
  Bench bench;
  WaitQueue lock = InheritingLock();
  Task& low = bench.Start(1);
  Task& waiter = bench.Start(2);
  bench.BlockOn(waiter, lock, low);
  SchedulingParameters raised = waiter.parameters;
  raised.priority = 50;
  bench.kernel().SetParameters(waiter, raised);
  EXPECT_EQ(low.rank, Rank::Fixed(50));
}

TEST(Inheritance, APlainLockLendsNothing) {
  Bench bench;
  WaitQueue lock;
  Task& low = bench.Start(1);
  bench.BlockOn(bench.Start(3), lock, low);
  EXPECT_EQ(low.rank, Rank::Fixed(1));
}

TEST(Ceilings, TheHighestOneThatIsHeldCounts) {
  Bench bench;
  Kernel& kernel = bench.kernel();
  Task& task = bench.Start(5);
  kernel.AddCeiling(task, 30);
  kernel.AddCeiling(task, 20);
  EXPECT_EQ(task.rank, Rank::Fixed(30));
  kernel.RemoveCeiling(task, 30);
  EXPECT_EQ(task.rank, Rank::Fixed(20));
  kernel.RemoveCeiling(task, 20);
  EXPECT_EQ(task.rank, Rank::Fixed(5));
}

TEST(Ceilings, KeepOutATaskOfThatPriorityUntilTheRelease) {
  Bench bench;
  Task& holder = bench.Start(1);
  bench.kernel().AddCeiling(holder, 10);
  Task& rival = bench.Start(10);
  EXPECT_EQ(rival.state, TaskState::kReady);
  bench.kernel().RemoveCeiling(holder, 10);
  bench.kernel().Dispatch();
  EXPECT_EQ(rival.state, TaskState::kRunning);
}

TEST(WaitCycle, IsFoundOnlyWithoutATimeOut) {
  for (const bool timed : {false, true}) {
    Bench bench(2);
    WaitQueue first;
    WaitQueue second;
    Task& a = bench.Start(1);
    Task& b = bench.Start(1);
    bench.BlockOn(a, first, b, {timed ? AtMs(1) : Time::Never()});
    EXPECT_THAT(bench.kernel().WaitCycle(a), IsEmpty());
    bench.BlockOn(b, second, a);
    if (timed) {
      EXPECT_THAT(bench.kernel().WaitCycle(b), IsEmpty());
    } else {
      EXPECT_THAT(bench.kernel().WaitCycle(b), ElementsAre(&b, &a));
    }
  }
}

struct Inversions : Observer {
  void PriorityInverted(const Task& waiter, const Task& intruder) override {
    seen.emplace_back(waiter.id, intruder.id);
  }
  std::vector<std::pair<int, int>> seen;
};

TEST(Inversion, IsReportedOnceForALock) {
  Inversions inversions;
  Bench bench;
  bench.kernel().AddObserver(inversions);
  WaitQueue lock;
  Task& low = bench.Start(1);
  Task& high = bench.Start(9);
  bench.BlockOn(high, lock, low);
  EXPECT_THAT(inversions.seen, IsEmpty());
  const Task& middle = bench.Start(5);
  bench.Start(6);
  EXPECT_THAT(inversions.seen, ElementsAre(std::pair(high.id, middle.id)));
}

}  // namespace
}  // namespace rtshim
