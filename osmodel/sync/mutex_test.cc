#include "osmodel/sync/mutex.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <utility>
#include <vector>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

using testing::ElementsAre;
using Protocol = Mutex::Protocol;

class MutexTest : public testing::Test {
 protected:
  Mutex Make(MutexState& state, Protocol protocol = Protocol::kNone,
             Mutex::Type type = Mutex::Type::kNormal) {
    return {state, script_.Place(state).key, type, protocol};
  }
  // A thread that holds `mutex` for `length` of work, and notes when it got it.
  Actor& AddUser(int priority, Time start, const Mutex& mutex,
                 Duration length) {
    return script_.Add(priority, start, [=, this](Actor& self) {
      EXPECT_EQ(LockMutex(self, mutex, {}), Error::kNone);
      taken_.emplace_back(priority, self.now());
      self.Work(length);
      EXPECT_EQ(UnlockMutex(self, mutex), Error::kNone);
    });
  }
  // When the urgent one of the three threads of a priority inversion gets it.
  Time RunInversion(const Mutex& mutex) {
    AddUser(1, AtMs(0), mutex, Ms(5));
    AddUser(3, AtMs(1), mutex, Ms(1));
    script_.Add(2, AtMs(2), [](Actor& self) { self.Work(Ms(100)); });
    script_.Run();
    return taken_.back().second;
  }

  MutexState state_{};
  MutexState other_{};
  std::vector<std::pair<int, Time>> taken_;
  Script script_;
};

TEST_F(MutexTest, WaitersGetItByPriority) {
  const Mutex mutex = Make(state_);
  AddUser(1, AtMs(0), mutex, Ms(5));
  AddUser(2, AtMs(1), mutex, Ms(1));
  AddUser(3, AtMs(2), mutex, Ms(1));
  script_.Run();
  EXPECT_THAT(taken_, ElementsAre(std::pair(1, AtMs(0)), std::pair(3, AtMs(5)),
                                  std::pair(2, AtMs(6))));
  EXPECT_EQ(state_.users, 0);
}

TEST_F(MutexTest, WithoutAProtocolAnInversionIsUnbounded) {
  EXPECT_EQ(RunInversion(Make(state_)), AtMs(105));
}

TEST_F(MutexTest, InheritanceBoundsAnInversion) {
  EXPECT_EQ(RunInversion(Make(state_, Protocol::kInheritance)), AtMs(5));
}

TEST_F(MutexTest, ACeilingBoundsAnInversion) {
  state_.ceiling = 3;
  EXPECT_EQ(RunInversion(Make(state_, Protocol::kCeiling)), AtMs(5));
}

TEST_F(MutexTest, ACeilingRefusesAMoreUrgentThreadUntilItIsRaised) {
  state_.ceiling = 3;
  script_.Add(4, AtMs(0), [&](Actor& self) {
    const Mutex mutex = Make(state_, Protocol::kCeiling);
    EXPECT_EQ(LockMutex(self, mutex, {}), Error::kInvalid);
    int old = 0;
    EXPECT_EQ(SetCeiling(self, mutex, 9, old), Error::kNone);
    EXPECT_EQ(old, 3);
    EXPECT_EQ(LockMutex(self, mutex, {}), Error::kNone);
    EXPECT_EQ(self.thread().rank, Rank::Fixed(9));
  });
  script_.Run();
  EXPECT_EQ(state_.count, 1);
}

TEST_F(MutexTest, OnlyAMoreUrgentThreadTakesAHandedOverMutexAway) {
  for (const auto& [priority, expected] :
       {std::pair(3, Error::kNone), std::pair(2, Error::kBusy)}) {
    MutexState state{};
    Script script;
    const Mutex mutex{
        state, script.Place(state).key, {}, Protocol::kInheritance};
    Error retaken = Error::kInvalid;
    script.Add(priority, AtMs(0), [&](Actor& self) {
      LockMutex(self, mutex, {});
      self.SleepUntil(AtMs(2));
      UnlockMutex(self, mutex);
      retaken = LockMutex(self, mutex, WaitLimit::NoWait());
    });
    script.Add(2, AtMs(1), [&](Actor& self) { LockMutex(self, mutex, {}); });
    script.Run();
    EXPECT_EQ(retaken, expected);
  }
}

TEST_F(MutexTest, AWaitTimesOut) {
  AddUser(1, AtMs(0), Make(state_), Ms(5));
  const Actor& waiter = script_.Add(2, AtMs(1), [&](Actor& self) {
    EXPECT_EQ(LockMutex(self, Make(state_), LimitAt(self.kernel(), AtMs(3))),
              Error::kTimedOut);
  });
  script_.Run();
  EXPECT_EQ(waiter.thread().state_since, AtMs(3));
}

TEST_F(MutexTest, RecursiveAndErrorCheckingOnesKnowTheirOwner) {
  script_.Add(1, AtMs(0), [&](Actor& self) {
    const Mutex recursive = Make(state_, {}, Mutex::Type::kRecursive);
    const Mutex checking = Make(other_, {}, Mutex::Type::kErrorChecking);
    EXPECT_EQ(UnlockMutex(self, checking), Error::kNotPermitted);
    LockMutex(self, checking, {});
    EXPECT_EQ(LockMutex(self, checking, {}), Error::kDeadlock);
    for (int i = 0; i < 3; ++i) LockMutex(self, recursive, {});
    UnlockMutex(self, recursive);
  });
  script_.Run();
  EXPECT_EQ(state_.count, 2);
}

TEST_F(MutexTest, ACycleOfWaitsIsADeadlockUnlessAnAlarmWatches) {
  for (const bool watched : {false, true}) {
    std::array<MutexState, 2> states{};
    Script script;
    const auto add = [&](int first) -> Actor& {
      return script.Add(1, AtMs(0), [&, first](Actor& self) {
        for (const int i : {first, 1 - first}) {
          LockMutex(self, {states[i], script.Place(states[i]).key}, {});
          self.SleepUntil(AtMs(1));
        }
      });
    };
    add(0);
    const Actor& last = add(1);
    script.Catch(kAlarmSignal);
    if (watched) script.process().timers().SetAlarm(10, 0);
    script.Run();
    EXPECT_EQ(last.deadlock.size(), watched ? 0 : 2);
  }
}

}  // namespace

}  // namespace rtshim
