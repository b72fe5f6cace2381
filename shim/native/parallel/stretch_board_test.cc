// Built with ThreadSanitizer, which fails the test if a hand-over leaves any of
// the plain data below unordered.

#include "shim/native/parallel/stretch_board.h"

#include <gtest/gtest.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <thread>
#include <vector>

#include "base/host/call.h"

namespace rtshim {
namespace {

constexpr int kHelpers = 3;
constexpr int kStretches = 5;
constexpr int kSteps = 40;

void Futex(void* word, int operation, uint32_t value) {
  syscall(SYS_futex, word, operation, value, nullptr);
}

struct Work {
  int done = 0;
  std::array<int, kSteps> written{};  // Read by others, up to the progress.
  bool stops_helper = false;
};

class BoardTest : public testing::Test {
 protected:
  void Help() {
    for (bool stop = false; !stop;) {
      const int slot = board_.Take();
      Work& work = work_[slot];
      stop = work.stops_helper;
      while (!stop && work.done < kSteps) {
        ++work.written[work.done++];
        if (!board_.Publish(slot, work.done)) break;
      }
      board_.Park(slot);
    }
  }

  // Returns whether the stretch is over.
  bool Tend(int slot, int round) {
    Work& work = work_[slot];
    if (const int64_t progress = board_.Progress(slot); progress > 0) {
      EXPECT_EQ(work.written[progress - 1], round + 1);
    }
    if (round % 3 == 0) board_.Recall(slot);
    if (!(round % 2 == 0 && board_.Withdraw(slot)) && !board_.IsParked(slot)) {
      return false;
    }
    if (work.done == kSteps) return true;
    ++work.written[work.done++];
    board_.Offer(slot, slot, work.done);
    return false;
  }

  void RunRound(int round) {
    for (int slot = 0; slot < kStretches; ++slot) {
      work_[slot].done = 0;
      board_.Offer(slot, slot, 0);
    }
    for (;;) {
      const uint32_t seen = board_.news();
      int over = 0;
      for (int slot = 0; slot < kStretches; ++slot)
        over += Tend(slot, round) ? 1 : 0;
      if (over == kStretches) return;
      board_.AwaitNews(seen);
    }
  }

  StretchBoard board_{Futex};
  std::array<Work, kStretches> work_;
};

TEST_F(BoardTest, EveryStepRunsOnceAndNobodySleepsThroughNews) {
  constexpr int kRounds = 150;
  std::vector<std::jthread> helpers(kHelpers);
  for (auto& helper : helpers) helper = std::jthread([this] { Help(); });
  for (int round = 0; round < kRounds; ++round) RunRound(round);
  for (const Work& work : work_) {
    for (const int count : work.written) EXPECT_EQ(count, kRounds);
  }
  for (int slot = 0; slot < kHelpers; ++slot) {
    work_[slot].stops_helper = true;
    board_.Offer(slot, slot, 0);
  }
}

TEST_F(BoardTest, TheEldestOfferIsTakenFirst) {
  board_.Offer(0, 7, 0);
  board_.Offer(1, 3, 0);
  board_.Offer(2, 5, 0);
  EXPECT_EQ(board_.Take(), 1);
  EXPECT_FALSE(board_.Withdraw(1));
  EXPECT_TRUE(board_.Withdraw(2));
  EXPECT_EQ(board_.Take(), 0);
}

}  // namespace
}  // namespace rtshim
