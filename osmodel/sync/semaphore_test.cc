#include "osmodel/sync/semaphore.h"

#include <gtest/gtest.h>

#include <cstdint>

#include "osmodel/signals/signal_calls.h"
#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

// How a wait ends that a handler interrupts at 1 ms, with a post at 2 ms.
Error InterruptedWait(uint64_t flags, bool timed) {
  int32_t value = 0;
  Error error = Error::kInvalid;
  Script script;
  script.Catch(kAlarmSignal, flags);
  Actor& waiter = script.Add(2, AtMs(0), [&](Actor& self) {
    error = TakeUnit(self, script.Place(value),
                     timed ? LimitAt(self.kernel(), AtMs(9)) : WaitLimit());
  });
  script.Add(1, AtMs(1), [&](Actor& self) {
    SendSignal(self, &waiter.thread(), {.number = kAlarmSignal});
    self.Work(Ms(1));
    PostUnit(self, script.Place(value));
  });
  script.Run();
  return error;
}

TEST(SemaphoreTest, OnlyAWaitWithoutATimeOutIsRestarted) {
  EXPECT_EQ(InterruptedWait(0, false), Error::kInterrupted);
  EXPECT_EQ(InterruptedWait(SignalAction::kRestarts, false), Error::kNone);
  EXPECT_EQ(InterruptedWait(SignalAction::kRestarts, true),
            Error::kInterrupted);
}

TEST(SemaphoreTest, WhoeverAsksFirstGetsTheUnit) {
  int32_t value = 0;
  Error error = Error::kInvalid;
  Script script;
  const Actor& waiter = script.Add(1, AtMs(0), [&](Actor& self) {
    TakeUnit(self, script.Place(value), {});
  });
  script.Add(2, AtMs(1), [&](Actor& self) {
    PostUnit(self, script.Place(value));
    error = TakeUnit(self, script.Place(value), WaitLimit::NoWait());
  });
  script.Run();
  EXPECT_EQ(error, Error::kNone);
  EXPECT_EQ(waiter.thread().state, TaskState::kBlocked);
}

TEST(SemaphoreTest, TheCostsOfAWakeUpAddUp) {
  Target target = TargetWithCores(1);
  target.os.costs.sem_post = Ms(1);
  target.os.costs.futex_wake = Ms(2);
  target.os.costs.wake_up = Ms(4);
  int32_t value = 0;
  Time woken;
  Script script(target);
  script.Add(2, AtMs(0), [&](Actor& self) {
    TakeUnit(self, script.Place(value), {});
    woken = self.now();
  });
  script.Add(1, AtMs(0),
             [&](Actor& self) { PostUnit(self, script.Place(value)); });
  script.Run();
  EXPECT_EQ(woken, AtMs(7));
}

}  // namespace

}  // namespace rtshim
