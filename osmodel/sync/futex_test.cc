#include "osmodel/sync/futex.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <linux/futex.h>

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "osmodel/process/lifecycle.h"
#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

class FutexTest : public testing::Test {
 protected:
  void AddWaiter(int priority, uint32_t channels = ~0U) {
    script_.Add(priority, AtMs(0), [=, this](Actor& self) {
      WaitWhile(self, word_, 0, {}, channels);
      woken_.push_back(priority);
    });
  }

  uint32_t value_ = 0;
  uint32_t other_ = 0;
  std::vector<int> woken_;
  Script script_;
  const FutexWord word_ = script_.Place(value_);
};

TEST_F(FutexTest, AnOperationWakesByTheOldValue) {
  const WaitKey first = script_.Place(other_).key;
  AddWaiter(1);
  script_.Add(2, AtMs(1), [&](Actor& self) {
    const auto operate = [&](uint32_t code) {
      return OperateAndWake(self, first, 1, word_, 1, code);
    };
    EXPECT_EQ(operate(FUTEX_OP(FUTEX_OP_ADD, 5, FUTEX_OP_CMP_GT, 0)), 0);
    EXPECT_EQ(value_, 5);
    EXPECT_EQ(operate(FUTEX_OP((FUTEX_OP_OR | FUTEX_OP_OPARG_SHIFT), 4,
                               FUTEX_OP_CMP_EQ, 5)),
              1);
    EXPECT_EQ(value_, 21);
  });
  script_.Run();
  EXPECT_THAT(woken_, ElementsAre(1));
}

TEST_F(FutexTest, AWakeUpMustNameAChannelOfTheWaiter) {
  AddWaiter(1, 0b01);
  AddWaiter(2, 0b10);
  script_.Add(3, AtMs(1), [&](Actor& self) {
    EXPECT_EQ(WaitWhile(self, word_, 1, {}, ~0U), Error::kTryAgain);
    EXPECT_EQ(WakeFutex(self, word_.key, 1, 0b01), 1);
  });
  script_.Run();
  EXPECT_THAT(woken_, ElementsAre(1));
}

TEST_F(FutexTest, RequeuedWaitersWakeAtTheOtherWord) {
  for (const int priority : {1, 2, 3}) AddWaiter(priority);
  script_.Add(4, AtMs(1), [&](Actor& self) {
    const WaitKey other = script_.Place(other_).key;
    EXPECT_EQ(RequeueFutex(self, word_.key, 1, 1, other), 2);
    EXPECT_EQ(WakeFutex(self, other, kEveryWaiter, ~0U), 1);
  });
  script_.Run();
  EXPECT_THAT(woken_, ElementsAre(3, 2));
}

TEST_F(FutexTest, AnInheritingOneLendsPriorityAndIsHandedOver) {
  script_.Add(1, AtMs(0), [&](Actor& self) {
    LockInheritingFutex(self, word_, Timeout());
    self.Work(Ms(5));
    EXPECT_EQ(self.thread().rank, Rank::Fixed(7));
    UnlockInheritingFutex(self, word_);
    EXPECT_EQ(self.thread().rank, Rank::Fixed(1));
  });
  const Actor& heir = script_.Add(7, AtMs(1), [&](Actor& self) {
    EXPECT_EQ(UnlockInheritingFutex(self, word_), Error::kNotPermitted);
    EXPECT_EQ(LockInheritingFutex(self, word_, Timeout()), Error::kNone);
  });
  script_.Run();
  EXPECT_EQ(value_, kFutexHasWaiters | heir.tid());
}

TEST_F(FutexTest, TheHeirOfADeadOwnerIsTold) {
  script_.Add(1, AtMs(0), [&](Actor& self) {
    LockInheritingFutex(self, word_, Timeout());
    self.Work(Ms(5));
    ExitThread(self, std::array{RobustFutex{word_, true}}, std::nullopt);
  });
  const Actor& heir = script_.Add(2, AtMs(1), [&](Actor& self) {
    LockInheritingFutex(self, word_, Timeout());
  });
  script_.Run();
  EXPECT_EQ(value_, kFutexOwnerDied | kFutexHasWaiters | heir.tid());
}

}  // namespace

}  // namespace rtshim
