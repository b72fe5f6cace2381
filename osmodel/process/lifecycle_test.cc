#include "osmodel/process/lifecycle.h"

#include <gtest/gtest.h>

#include <cstdint>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

TEST(LifecycleTest, AThreadInheritsUnlessItsParentResetsOnFork) {
  for (const bool resets : {false, true}) {
    Script script;
    const Thread* child = nullptr;
    script.Add(5, AtMs(0), [&](Actor& self) {
      self.thread().request.reset_on_fork = resets;
      self.signals().SetBlocked(self.thread(), SignalBit(kAlarmSignal));
      Rename(self, self.thread(), "a name that is too long");
      child = CreateThread(self, 0);
    });
    script.Run();
    EXPECT_EQ(child->parameters.priority, resets ? 0 : 5);
    EXPECT_EQ(child->blocked_signals, SignalBit(kAlarmSignal));
    EXPECT_EQ(child->name, "a name that is ");
    EXPECT_EQ(script.process().ThreadByTid(child->tid), child);
  }
}

TEST(LifecycleTest, AnExitWakesTheThreadThatJoins) {
  uint32_t tid = 0;
  Script script;
  const FutexWord word = script.Place(tid);
  script.Add(1, AtMs(0), [&](Actor& self) {
    tid = self.tid();
    self.thread().clear_tid = word.key.offset();
    self.Work(Ms(5));
    ExitThread(self, {}, word);
  });
  const Actor& joiner = script.Add(
      2, AtMs(1), [&](Actor& self) { WaitWhile(self, word, tid, {}, ~0U); });
  script.Run();
  EXPECT_EQ(joiner.thread().wait.kind, WaitKind::kJoin);
  EXPECT_EQ(joiner.thread().state_since, AtMs(5));
}

}  // namespace

}  // namespace rtshim
