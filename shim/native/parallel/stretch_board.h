// All that the host threads of a parallel simulation share.
//
// The coordinator offers stretches, and helpers take them. Whoever has a
// stretch owns all that belongs to it, and a change of state hands that over. A
// helper publishes its stretch's progress, and parks it for the coordinator.

#ifndef RTSHIM_SHIM_NATIVE_PARALLEL_STRETCH_BOARD_H_
#define RTSHIM_SHIM_NATIVE_PARALLEL_STRETCH_BOARD_H_

#include <array>
#include <atomic>
#include <cstdint>

namespace rtshim {

class StretchBoard {
 public:
  static constexpr int kSlots = 128;

  // futex(2) without a time-out.
  using Futex = void (*)(void* word, int operation, uint32_t value);

  explicit StretchBoard(Futex futex) : offers_(futex), news_(futex) {}

  // The coordinator's side. It has every slot at first.

  // Helpers take the lowest `number` first.
  void Offer(int slot, uint64_t number, int64_t progress);
  // Takes back an offer that no helper has taken yet.
  bool Withdraw(int slot);
  // Whether the coordinator has the slot.
  bool IsParked(int slot) const;
  int64_t Progress(int slot) const { return slots_[slot].progress; }
  // Asks the helper to park it at the next chance.
  void Recall(int slot) { slots_[slot].recalled = true; }
  // Changes with every Publish() and Park().
  uint32_t news() const { return news_.count(); }
  void AwaitNews(uint32_t seen) { news_.Await(seen); }

  // A helper's side.

  // Waits for an offer.
  int Take();
  // False if the stretch has been recalled.
  bool Publish(int slot, int64_t progress);
  void Park(int slot);

 private:
  enum class State : uint8_t { kParked, kOffered, kTaken };

  struct alignas(64) Slot {
    std::atomic<State> state = State::kParked;
    std::atomic<bool> recalled = false;
    std::atomic<uint64_t> number = 0;
    std::atomic<int64_t> progress = 0;
  };

  // A waiter spins for about as long as a sleep would cost, and then sleeps.
  class alignas(64) EventCount {
   public:
    explicit EventCount(Futex futex) : futex_(futex) {}

    uint32_t count() const { return count_; }
    void Advance();
    void Await(uint32_t seen);

   private:
    const Futex futex_;
    std::atomic<uint32_t> count_ = 0;
    std::atomic<int> sleepers_ = 0;
  };

  bool Claim(int slot, State state);

  std::array<Slot, kSlots> slots_;
  std::atomic<int> used_ = 0;  // No later slot was ever offered.
  EventCount offers_;
  EventCount news_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_PARALLEL_STRETCH_BOARD_H_
