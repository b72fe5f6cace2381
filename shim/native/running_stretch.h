// The stretch of the program's code that a host thread is running. Annotated
// code counts down the budget in `shared`.

#ifndef RTSHIM_SHIM_NATIVE_RUNNING_STRETCH_H_
#define RTSHIM_SHIM_NATIVE_RUNNING_STRETCH_H_

#include <algorithm>
#include <cstdint>
#include <utility>

#include "annotate/abi/abi.h"
#include "annotate/abi/price.h"
#include "base/time.h"
#include "shim/native/native_thread.h"
#include "shim/simulation/stretch.h"

namespace rtshim {

struct RunningStretch {
  void Begin(const Budget& budget) {
    number = budget.number;
    granted = shared.budget = budget.price;
    withheld = 0;
    shared.order_limit = budget.order_limit;
    if (budget.records != nullptr) shared.records = budget.records;
  }

  // Fills in what it has done.
  void End(Stretch& stretch) {
    const int64_t price = std::exchange(granted, shared.budget);
    const int64_t spent = price - shared.budget;
    stretch.subcycles =
        abi::SubcyclesOf(spent) + std::exchange(subcycles_aside, 0);
    stretch.instruction_parts = abi::InstructionPartsOf(spent) +
                                std::exchange(instruction_parts_aside, 0);
    stretch.estimated_subcycles =
        abi::SubcyclesOf(std::exchange(shared.estimated, 0));
    stretch.library_subcycles = std::exchange(library_subcycles, 0);
    if (default_cost_call != nullptr || average_cost_call != nullptr ||
        shared.estimated_function != nullptr ||
        shared.target_only_function != nullptr) [[unlikely]] {
      last_guessed = {
          .default_cost = std::exchange(default_cost_call, nullptr),
          .average_cost = std::exchange(average_cost_call, nullptr),
          .estimated = std::exchange(shared.estimated_function, nullptr),
          .target_only = std::exchange(shared.target_only_function, nullptr)};
      stretch.guessed = &last_guessed;
    }
    stretch.host_start_ns = host_start_ns;
    stretch.declared = std::exchange(declared, Duration());
    stretch.prepaid = std::exchange(thread->prepaid, Duration());
    stretch.records_end = shared.records;
    stretch.first_subcycle = static_cast<uint32_t>(-price >> 32);
  }

  int64_t unspent() const { return shared.budget + withheld; }
  int64_t Subcycles() const {
    return thread->account().subcycle_credit + subcycles_aside +
           abi::SubcyclesOf(granted - shared.budget);
  }
  // All that its thread has run, this stretch included.
  int64_t SubcyclesOfThread() const {
    return thread->account().subcycles + Subcycles();
  }

  // Adds work of any size.
  void AddWork(int64_t instruction_parts, int64_t subcycles) {
    constexpr int64_t kDeepestDebt = int64_t{1} << 29;
    const int64_t counted =
        std::min(subcycles, kDeepestDebt + abi::SubcyclesOf(shared.budget));
    shared.budget -= abi::Price(0, counted);
    subcycles_aside += subcycles - counted;
    instruction_parts_aside += instruction_parts;
  }
  // Adds a delay of at most `cycles`, unless the budget ends before that.
  bool AddDelay(Duration delay, int64_t cycles) {
    if (cycles >= unspent() / abi::kOneCycle) return false;
    granted -= cycles * abi::kOneCycle;
    shared.budget -= cycles * abi::kOneCycle;
    declared += delay;
    return true;
  }

  // Lets the budget end after `cycles` for now.
  void Withhold(int64_t cycles) {
    SetAside(std::max<int64_t>(shared.budget - cycles * abi::kOneCycle, 0));
  }
  // Gives the rest back. Returns whether the stretch goes on.
  bool Release() {
    SetAside(-withheld);
    return shared.budget > 0;
  }
  void SetAside(int64_t price) {
    withheld += price;
    granted -= price;
    shared.budget -= price;
    shared.order_limit -= price;
  }

  abi::HostState shared{};  // Must come first.
  NativeThread* thread = nullptr;
  uint64_t number = 0;
  int64_t granted = 0;
  int64_t withheld = 0;  // Of the budget, until this slice is spent.
  // The work that it has done beside the budget.
  int64_t subcycles_aside = 0;
  int64_t instruction_parts_aside = 0;
  int64_t library_subcycles = 0;  // The part that models gave.
  // The latest functions without a model that it has called.
  const char* default_cost_call = nullptr;
  const char* average_cost_call = nullptr;
  GuessedCode last_guessed{};
  Duration declared{};  // Through rtshim.h.
  int64_t host_start_ns = 0;
  // In subcycles. The second is negative unless it has been detached.
  int64_t slice_begin = 0;
  int64_t detached_at = -1;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_RUNNING_STRETCH_H_
