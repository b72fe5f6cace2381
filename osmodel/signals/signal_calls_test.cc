#include "osmodel/signals/signal_calls.h"

#include <gtest/gtest.h>

#include <cstddef>
#include <optional>

#include "osmodel/signals/delivery.h"
#include "osmodel/testing/script.h"
#include "osmodel/timers/sleep.h"

namespace rtshim {
namespace {

constexpr int kUser = 10;
constexpr int kRealTime = 40;

TEST(SignalCallsTest, AWaitForAHandlerGivesTheOldMaskBackAfterIt) {
  Script script;
  script.Catch(kUser);
  const Actor& waiter = script.Add(1, AtMs(0), [](Actor& self) {
    self.signals().SetBlocked(self.thread(), SignalBit(kUser));
    AwaitHandler(self, 0);
    DeliverSignals(self);
  });
  script.Add(1, AtMs(3), [&](Actor& self) {
    SendSignal(self, &waiter.thread(), {.number = kUser});
  });
  script.Run();
  EXPECT_EQ(waiter.handled.size(), 1);
  EXPECT_EQ(waiter.thread().state_since, AtMs(3));
  EXPECT_EQ(waiter.thread().blocked_signals, SignalBit(kUser));
}

TEST(SignalCallsTest, AnAwaitedSignalIsTakenInsteadOfEndingTheProcess) {
  Script script;
  Signal taken;
  script.Add(1, AtMs(0), [&](Actor& self) {
    EXPECT_EQ(AwaitSignal(self, SignalBit(kUser), {AtMs(1)}, taken),
              Error::kTryAgain);
    EXPECT_EQ(AwaitSignal(self, SignalBit(kUser), {}, taken), Error::kNone);
  });
  script.Add(1, AtMs(3), [](Actor& self) {
    SendSignal(self, nullptr, {.number = kUser, .details = {.value = 7}});
  });
  script.Run();
  EXPECT_EQ(taken.details.value, 7);
}

TEST(SignalCallsTest, TheQueueOfRealTimeSignalsIsBounded) {
  Script script;
  size_t queued = 0;
  script.Add(1, AtMs(0), [&](Actor& self) {
    self.signals().SetBlocked(self.thread(), SignalBit(kRealTime));
    const Signal signal{.number = kRealTime, .code = Signal::kQueued};
    while (SendSignal(self, nullptr, signal) == Error::kNone) {
    }
    queued = TakeSignalsForFile(self, SignalBit(kRealTime), 99).size();
  });
  script.Run();
  EXPECT_EQ(queued, script.host().MostQueuedSignals());
}

TEST(SignalCallsTest, LibcsCancellationSignalCancelsASleep) {
  Script script;
  script.Catch(kCancelSignal);
  const Actor& sleeper = script.Add(2, AtMs(0), [](Actor& self) {
    ClockTime left;
    Sleep(self, self.kernel().MonotonicClock(),
          {.time = {9, 0}, .cancellable = true}, left);
  });
  script.Add(1, AtMs(1), [&](Actor& self) {
    SendSignal(self, &sleeper.thread(),
               {.number = kCancelSignal, .code = Signal::kToThread});
  });
  script.Run();
  EXPECT_TRUE(sleeper.cancelled);
}

TEST(SignalCallsTest, AnAlternateStackCannotBeChangedFromOnIt) {
  Thread thread;
  EXPECT_EQ(SetAlternateStack(thread, {{0x1000, 100}}, 0), Error::kNoMemory);
  EXPECT_EQ(SetAlternateStack(thread, {{0x1000, 0x1000}}, 0), Error::kNone);
  EXPECT_EQ(SetAlternateStack(thread, {}, 0x1800), Error::kNotPermitted);
  const SignalAction action{.flags = SignalAction::kOnAlternateStack};
  EXPECT_EQ(thread.alternate_stack.TopFor(action, 0x9000), 0x2000);
  EXPECT_EQ(thread.alternate_stack.TopFor(action, 0x1800), std::nullopt);
  EXPECT_EQ(thread.alternate_stack.TopFor({}, 0x9000), std::nullopt);
}

}  // namespace

}  // namespace rtshim
