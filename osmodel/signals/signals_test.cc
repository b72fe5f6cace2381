
#include "osmodel/signals/signals.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

constexpr int kUser1 = 10;
constexpr int kUser2 = 12;
constexpr int kRealTime = 40;

class SignalsTest : public testing::Test {
 protected:
  SignalsTest() {
    for (const int number : {kUser1, kUser2, kRealTime}) bench_.Catch(number);
  }

  void Ignore(int number) {
    signals_.SetAction(number, {.handler = SignalAction::kIgnore}, 0);
  }
  void Reset(int number) { signals_.SetAction(number, {}, 0); }
  Signals::Outcome Send(int number, Thread* to = nullptr, int code = 0) {
    return signals_.Queue({.number = number, .code = code}, to, 0);
  }
  // The codes of all that `task` can take, in order.
  std::vector<int> TakeAll(Thread& task) {
    std::vector<int> codes;
    while (const auto signal = signals_.Take(task, ~SignalSet{0})) {
      codes.push_back(signal->code);
    }
    return codes;
  }

  Bench bench_{3};
  Signals& signals_ = bench_.signals();
  Thread& first_ = bench_.Start(1);
  Thread& second_ = bench_.Start(1);
  Thread& third_ = bench_.Start(1);
};

TEST_F(SignalsTest, TheFirstTaskGetsOneForTheProcessUnlessItBlocksIt) {
  Send(kUser1);
  EXPECT_TRUE(first_.interrupted);
  EXPECT_FALSE(second_.interrupted);

  signals_.SetBlocked(first_, SignalBit(kUser2));
  signals_.SetBlocked(second_, SignalBit(kUser1) | SignalBit(kUser2));
  third_.interrupted = false;
  Send(kUser2);
  EXPECT_FALSE(second_.interrupted);
  EXPECT_TRUE(third_.interrupted);
}

TEST_F(SignalsTest, OneThatAllBlockWaitsForTheFirstToUnblockIt) {
  for (Thread* task : {&first_, &second_, &third_}) {
    signals_.SetBlocked(*task, SignalBit(kUser1));
  }
  EXPECT_EQ(Send(kUser1), Signals::Outcome::kQueued);
  EXPECT_FALSE(first_.interrupted || second_.interrupted || third_.interrupted);
  signals_.SetBlocked(third_, 0);
  EXPECT_TRUE(third_.interrupted);
}

TEST_F(SignalsTest, BlockingAPendingOnePassesItToAnotherTask) {
  Send(kUser1);
  signals_.SetBlocked(first_, SignalBit(kUser1));
  EXPECT_TRUE(second_.interrupted);
}

TEST_F(SignalsTest, EndsAWait) {
  bench_.kernel().Block(second_, {});
  Send(kUser1, &second_);
  EXPECT_EQ(second_.state, TaskState::kReady);
  EXPECT_EQ(second_.wake_reason, WakeReason::kInterrupted);
}

TEST_F(SignalsTest, StandardOnesMergeAndRealTimeOnesQueue) {
  Send(kRealTime, nullptr, 1);
  Send(kUser1, nullptr, 2);
  Send(kRealTime, nullptr, 3);
  Send(kUser1, nullptr, 4);
  EXPECT_THAT(TakeAll(first_), ElementsAre(2, 1, 3));
}

TEST_F(SignalsTest, ATaskTakesItsOwnBeforeThoseOfTheProcess) {
  Send(kUser1, nullptr, 1);
  Send(kRealTime, &first_, 2);
  Send(kUser2, &second_, 3);
  EXPECT_THAT(TakeAll(first_), ElementsAre(2, 1));
}

TEST_F(SignalsTest, IgnoringDiscardsWhatIsPendingAndWhatFollows) {
  Send(kUser1, &second_);
  Ignore(kUser1);
  EXPECT_EQ(signals_.Pending(second_), 0);
  EXPECT_EQ(Send(kUser1), Signals::Outcome::kDiscarded);
}

TEST_F(SignalsTest, AFatalOneIsOnlyQueuedWhileItIsBlocked) {
  Reset(kUser1);
  signals_.SetBlocked(first_, SignalBit(kUser1));
  EXPECT_EQ(Send(kUser1, &first_), Signals::Outcome::kQueued);
  EXPECT_EQ(Send(kUser1, &second_), Signals::Outcome::kActsByDefault);
}

TEST_F(SignalsTest, ByDefaultOneIsIgnoredStopsOrEndsTheProcess) {
  EXPECT_FALSE(signals_.Send({.number = kChildSignal}, nullptr, 0));
  EXPECT_FALSE(signals_.Send({.number = kTerminalStopSignal}, nullptr, 0));
  EXPECT_THAT(bench_.host().stops, ElementsAre(kTerminalStopSignal));
  EXPECT_THROW(signals_.Send({.number = kHangUpSignal}, nullptr, 0),
               std::runtime_error);
}

TEST_F(SignalsTest, KillAndStopCannotBeBlocked) {
  signals_.SetBlocked(first_, ~SignalSet{0});
  EXPECT_EQ(first_.blocked_signals, ~kUnblockable);
}

}  // namespace
}  // namespace rtshim
