#include "osmodel/sync/read_write_lock.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cstdint>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

using testing::ElementsAre;
using enum ReadWriteLock::Side;

// A reader holds the lock from 0 to 10 ms. A writer comes at 1 ms and another
// reader at 2 ms, and each holds it for 1 ms. Gives when these two get it.
std::array<Time, 2> Compete(bool prefers_writers, Time writer_gives_up) {
  uint32_t readers = 0;
  int32_t writer = 0;
  std::array<Time, 2> got = {Time::Never(), Time::Never()};
  Script script;
  const ReadWriteLock lock{readers, writer, script.Place(readers).key,
                           prefers_writers};
  const auto hold = [&](Actor& self, Duration length) {
    self.SleepUntil(self.now() + length);
    UnlockSide(self, lock);
  };
  script.Add(1, AtMs(0), [&](Actor& self) {
    LockSide(self, lock, kReader, {});
    hold(self, Ms(10));
  });
  script.Add(1, AtMs(1), [&](Actor& self) {
    const WaitLimit limit = LimitAt(self.kernel(), writer_gives_up);
    if (LockSide(self, lock, kWriter, limit) != Error::kNone) return;
    got[0] = self.now();
    EXPECT_EQ(LockSide(self, lock, kReader, {}), Error::kDeadlock);
    hold(self, Ms(1));
  });
  script.Add(1, AtMs(2), [&](Actor& self) {
    LockSide(self, lock, kReader, {});
    got[1] = self.now();
    hold(self, Ms(1));
  });
  script.Run();
  return got;
}

TEST(ReadWriteLockTest, ReadersOvertakeAWaitingWriter) {
  EXPECT_THAT(Compete(false, AtMs(99)), ElementsAre(AtMs(10), AtMs(2)));
}

TEST(ReadWriteLockTest, APreferredWriterHoldsReadersBack) {
  EXPECT_THAT(Compete(true, AtMs(99)), ElementsAre(AtMs(10), AtMs(11)));
}

TEST(ReadWriteLockTest, AWriterThatGivesUpLetsThemIn) {
  EXPECT_THAT(Compete(true, AtMs(5)), ElementsAre(Time::Never(), AtMs(5)));
}

}  // namespace

}  // namespace rtshim
