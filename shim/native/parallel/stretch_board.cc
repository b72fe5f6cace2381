
#include "shim/native/parallel/stretch_board.h"

#include <linux/futex.h>

namespace rtshim {
namespace {

constexpr int kSpins = 3000;

}  // namespace

void StretchBoard::EventCount::Advance() {
  ++count_;
  if (sleepers_ > 0) futex_(&count_, FUTEX_WAKE_PRIVATE, 1);
}

void StretchBoard::EventCount::Await(uint32_t seen) {
  for (int i = 0; i < kSpins; ++i) {
    if (count_ != seen) return;
    __builtin_ia32_pause();
  }
  ++sleepers_;
  if (count_ == seen) futex_(&count_, FUTEX_WAIT_PRIVATE, seen);
  --sleepers_;
}

void StretchBoard::Offer(int slot, uint64_t number, int64_t progress) {
  if (slot >= used_) used_ = slot + 1;
  slots_[slot].recalled = false;
  slots_[slot].number = number;
  slots_[slot].progress = progress;
  slots_[slot].state = State::kOffered;
  offers_.Advance();
}

bool StretchBoard::Claim(int slot, State state) {
  State offered = State::kOffered;
  return slots_[slot].state.compare_exchange_strong(offered, state);
}

bool StretchBoard::Withdraw(int slot) {
  return slots_[slot].state == State::kOffered && Claim(slot, State::kParked);
}

bool StretchBoard::IsParked(int slot) const {
  return slots_[slot].state == State::kParked;
}

int StretchBoard::Take() {
  for (;;) {
    const uint32_t seen = offers_.count();
    int best = -1;
    for (int slot = 0; slot < used_; ++slot) {
      if (slots_[slot].state == State::kOffered &&
          (best < 0 || slots_[slot].number < slots_[best].number)) {
        best = slot;
      }
    }
    if (best < 0) {
      offers_.Await(seen);
    } else if (Claim(best, State::kTaken)) {
      return best;
    }
  }
}

bool StretchBoard::Publish(int slot, int64_t progress) {
  slots_[slot].progress = progress;
  news_.Advance();
  return !slots_[slot].recalled;
}

void StretchBoard::Park(int slot) {
  slots_[slot].state = State::kParked;
  news_.Advance();
}

}  // namespace rtshim
