#include "osmodel/sync/condition.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <tuple>
#include <vector>

#include "osmodel/process/lifecycle.h"
#include "osmodel/signals/signal_calls.h"
#include "osmodel/sync/mutex.h"
#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

class ConditionTest : public testing::Test {
 protected:
  Actor& AddWaiter(int priority, Time until = Time::Never()) {
    return script_.Add(priority, AtMs(0), [=, this](Actor& self) {
      const Mutex mutex{mutex_, script_.Place(mutex_).key};
      LockMutex(self, mutex, {});
      const Error error = AwaitCondition(
          self, script_.Place(count_), mutex.key,
          [&] { return UnlockMutex(self, mutex); },
          [&] { return LockMutex(self, mutex, {}); },
          until.is_never() ? WaitLimit() : LimitAt(self.kernel(), until));
      EXPECT_EQ(mutex_.owner, self.tid());
      ended_.emplace_back(priority, self.now(), error);
      UnlockMutex(self, mutex);
    });
  }
  void NotifyAt(Time time, int waiters) {
    script_.Add(9, time, [=, this](Actor& self) {
      NotifyCondition(self, script_.Place(count_), waiters);
    });
  }

  MutexState mutex_{};
  uint32_t count_ = 0;
  std::vector<std::tuple<int, Time, Error>> ended_;
  Script script_;
};

TEST_F(ConditionTest, WakesTheMostUrgentAndThenAll) {
  for (const int priority : {1, 3, 2}) AddWaiter(priority);
  NotifyAt(AtMs(1), 1);
  NotifyAt(AtMs(2), kEveryWaiter);
  script_.Run();
  EXPECT_THAT(ended_, ElementsAre(std::tuple(3, AtMs(1), Error::kNone),
                                  std::tuple(2, AtMs(2), Error::kNone),
                                  std::tuple(1, AtMs(2), Error::kNone)));
}

TEST_F(ConditionTest, AHandlerDoesNotEndTheWaitButTheTimeOutDoes) {
  Actor& waiter = AddWaiter(1, AtMs(4));
  script_.Catch(kAlarmSignal);
  script_.Add(2, AtMs(1), [&](Actor& self) {
    SendSignal(self, &waiter.thread(), {.number = kAlarmSignal});
  });
  script_.Run();
  EXPECT_EQ(waiter.handled.size(), 1);
  EXPECT_THAT(ended_, ElementsAre(std::tuple(1, AtMs(4), Error::kTimedOut)));
}

TEST_F(ConditionTest, AWaiterIsCancelledWithTheMutexHeld) {
  Actor& waiter = AddWaiter(1);
  script_.Add(2, AtMs(1),
              [&](Actor& self) { RequestCancellation(self, waiter.thread()); });
  script_.Run();
  EXPECT_TRUE(waiter.cancelled);
  EXPECT_EQ(mutex_.owner, waiter.tid());
}

}  // namespace

}  // namespace rtshim
