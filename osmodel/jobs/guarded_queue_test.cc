#include "osmodel/jobs/guarded_queue.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

using Passes = GuardedQueue::Passes;

class GuardedQueueTest : public testing::Test {
 protected:
  enum class Notifies { kNot, kOne, kAll };

  void Produce(int time, Notifies notifies) {
    queue_.Lock(producer_);
    if (notifies != Notifies::kNot)
      queue_.Notify(producer_, {AtMs(time)}, notifies == Notifies::kAll,
                    /*locked=*/true);
    queue_.Pass(producer_, {AtMs(time)});
  }
  Time Take(const Task& task) {
    return queue_.Take(task, AtMs(1000)).value_or(Sent{Time::Never()}).at;
  }

  Task producer_, first_, second_;
  GuardedQueue queue_;
};

TEST_F(GuardedQueueTest, OnlyThePlaceOfItsWaitsTakes) {
  queue_.Wait(first_, 7);
  EXPECT_EQ(queue_.Classify(first_, 7, true), Passes::kTaking);
  EXPECT_EQ(queue_.Classify(first_, 8, true), Passes::kIdly);
  EXPECT_EQ(queue_.Classify(first_, 8, true), Passes::kIdly);
}

TEST_F(GuardedQueueTest, AConsumerThatHasNeverWaitedTakesWhereItComesAgain) {
  EXPECT_EQ(queue_.Classify(first_, 8, true), Passes::kIdly);
  EXPECT_EQ(queue_.Classify(first_, 8, true), Passes::kTakingAgain);
  EXPECT_EQ(queue_.Classify(first_, 8, true), Passes::kTaking);
}

TEST_F(GuardedQueueTest, PassesCountOnlyWhereNoNotificationIsLeft) {
  Produce(1, Notifies::kNot);
  Produce(2, Notifies::kOne);
  Produce(3, Notifies::kNot);
  EXPECT_EQ(Take(first_), AtMs(2));
  EXPECT_EQ(Take(first_), AtMs(3));
  EXPECT_EQ(Take(first_), Time::Never());
}

TEST_F(GuardedQueueTest, AWaitShowsThatTheRestWasTakenAtOnce) {
  Produce(1, Notifies::kOne);
  Produce(2, Notifies::kOne);
  Take(first_);
  queue_.Wait(first_, 7);
  Produce(9, Notifies::kOne);
  EXPECT_EQ(Take(first_), AtMs(9));
}

TEST_F(GuardedQueueTest, ABroadcastIsForEachConsumerUntilTheyCompete) {
  queue_.Wait(first_, 7);
  queue_.Wait(second_, 7);
  Produce(1, Notifies::kAll);
  EXPECT_EQ(Take(first_), AtMs(1));
  EXPECT_EQ(Take(second_), AtMs(1));
  queue_.Wait(second_, 0);
  Produce(2, Notifies::kAll);
  Produce(3, Notifies::kAll);
  EXPECT_EQ(Take(first_), AtMs(2));
  EXPECT_EQ(Take(second_), AtMs(3));
}

}  // namespace

}  // namespace rtshim
