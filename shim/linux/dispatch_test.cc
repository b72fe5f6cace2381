// The same handlers serve programs with words of four bytes and of eight, whose
// memory is not where the host's is.

#include "shim/linux/dispatch.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <ctime>

#include "base/host/call.h"
#include "shim/simulation/test_executor.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

// It has no call whose structures the host would have to read.
class TestAbi final : public GuestAbi {
 public:
  using GuestAbi::GuestAbi;

  Signal ReadSignal(GuestPtr<Signal> place) const override {
    return {.number = Read(GuestPtr<int32_t>{place.address})};
  }
  void WriteSignal(GuestPtr<Signal> place,
                   const Signal& signal) const override {
    Write(GuestPtr<int32_t>{place.address}, signal.number);
  }
  int64_t CallHost(const SystemCall& call) const override {
    if (call.number != SYS_read) return -ENOSYS;
    const auto& given = call.arguments;
    return host::Call(SYS_read, given[0], memory().At(given[1]), given[2]);
  }
};

class DispatchTest : public testing::TestWithParam<int> {
 protected:
  static constexpr int64_t kFirst = 0x100;
  static constexpr int64_t kSecond = 0x200;
  static constexpr int64_t kThird = 0x300;

  DispatchTest() { self_.AwaitTurn(); }

  int64_t Make(int64_t number, std::array<int64_t, 6> arguments) {
    self_.Leave();
    self_.Enter({});
    return PerformSystemCall(self_, {number, arguments});
  }
  // The program's memory as an array of its own words.
  void PutWords(int64_t address, std::initializer_list<int64_t> words) {
    for (const int64_t word : words) {
      std::memcpy(self_.memory().At(address), &word, GetParam());
      address += GetParam();
    }
  }
  int64_t WordAt(int64_t address, int index) {
    int64_t word = 0;
    std::memcpy(&word, self_.memory().At(address + index * GetParam()),
                GetParam());
    return word;
  }
  void CatchAlarmAfterMicros(int64_t micros, int64_t flags) {
    PutWords(kThird, {0x1000, flags, 0, 0, 0});
    ASSERT_EQ(Make(SYS_rt_sigaction, {SIGALRM, kThird, 0, 8}), 0);
    PutWords(kThird, {0, 0, 0, micros});
    ASSERT_EQ(Make(SYS_setitimer, {ITIMER_REAL, kThird}), 0);
  }

  TestExecutor executor_{Target()};
  const TestAbi abi_{executor_.memory(), GetParam()};
  Guest guest_{executor_.simulation(), abi_};
  GuestThread self_{guest_, executor_.current()};
};

TEST_P(DispatchTest, ASleepPassesOnTheClock) {
  PutWords(kFirst, {2, 500});
  EXPECT_EQ(Make(SYS_nanosleep, {kFirst}), 0);
  EXPECT_EQ(Make(SYS_clock_gettime, {CLOCK_MONOTONIC, kSecond}), 0);
  EXPECT_EQ(WordAt(kSecond, 0), 1002);
  EXPECT_EQ(WordAt(kSecond, 1), 500);
}

TEST_P(DispatchTest, AHandlerInterruptsASleepWhichTellsWhatIsLeft) {
  CatchAlarmAfterMicros(250'000, SA_RESTART);
  PutWords(kFirst, {2, 0});
  EXPECT_EQ(Make(SYS_nanosleep, {kFirst, kSecond}), -EINTR);
  EXPECT_THAT(executor_.handled(), ElementsAre(SIGALRM));
  EXPECT_EQ(WordAt(kSecond, 0), 1);
  EXPECT_EQ(WordAt(kSecond, 1), 750'000'000);
}

TEST_P(DispatchTest, AReadIsRestartedOnlyIfTheHandlerAsksForIt) {
  const int64_t timer = Make(SYS_timerfd_create, {CLOCK_MONOTONIC});
  PutWords(kFirst, {0, 0, 1, 0});
  ASSERT_EQ(Make(SYS_timerfd_settime, {timer, 0, kFirst}), 0);
  CatchAlarmAfterMicros(100, 0);
  EXPECT_EQ(Make(SYS_read, {timer, kSecond, 8}), -EINTR);
  CatchAlarmAfterMicros(100, SA_RESTART);
  EXPECT_EQ(Make(SYS_read, {timer, kSecond, 8}), 8);
  EXPECT_EQ(self_.now(), Time() + Duration::Seconds(1));
  Make(SYS_close, {timer});
  close(static_cast<int>(timer));
}

TEST_P(DispatchTest, BuffersAreGatheredFromTheProgramsMemory) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  std::memcpy(self_.memory().At(kSecond), "ab--cd", 6);
  PutWords(kFirst, {kSecond, 2, kSecond + 4, 2});
  EXPECT_EQ(Make(SYS_writev, {ends[1], kFirst, 2}), 4);
  EXPECT_EQ(Make(SYS_read, {ends[0], kThird, 99}), 4);
  EXPECT_EQ(self_.memory().String(kThird), "abcd");
  for (const int end : ends) close(end);
}

TEST_P(DispatchTest, AnAffinityMaskHasWholeWords) {
  EXPECT_EQ(Make(SYS_sched_getaffinity, {0, 128, kFirst}), GetParam());
  EXPECT_EQ(WordAt(kFirst, 0), 0b1111);
}

TEST_P(DispatchTest, ACallThatWouldWaitInHostTimeIsRefusedAloud) {
  EXPECT_EQ(Make(SYS_io_uring_setup, {}), -ENOSYS);
  EXPECT_THAT(executor_.simulation().messages().warnings(),
              ElementsAre(testing::HasSubstr("io_uring_setup")));
}

INSTANTIATE_TEST_SUITE_P(WordSizes, DispatchTest, testing::Values(4, 8));

}  // namespace

}  // namespace rtshim
