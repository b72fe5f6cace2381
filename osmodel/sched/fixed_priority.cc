// SCHED_FIFO and SCHED_RR. The higher priority always wins. A FIFO task keeps
// its core among equals; a round-robin task goes behind them when its slice is
// used up, and keeps the rest of a slice across preemptions and waits. With a
// tick the slice is counted in ticks that find the task running, as on Linux.

#include <memory>

#include "osmodel/sched/policy.h"
#include "osmodel/sched/task.h"

namespace rtshim {
namespace {

class FixedPriority final : public SchedulingPolicy {
 public:
  FixedPriority(int priority, Duration slice, Duration tick)
      : priority_(priority), slice_(slice), tick_(tick), left_(slice) {}

  Rank rank() const override { return Rank::Fixed(priority_); }

  void Ran(Duration length) override {
    if (tick_.is_zero()) left_ -= length;
  }
  Duration TurnLeft(Time /*now*/) const override {
    return tick_.is_zero() ? left_ : Duration::Infinite();
  }
  bool Tick() override {
    left_ -= tick_;
    return left_ <= Duration();
  }
  Time EndTurn(Time now) override {
    left_ = slice_;
    return now;
  }

 private:
  const int priority_;
  const Duration slice_;
  const Duration tick_;
  Duration left_;
};

}  // namespace

std::unique_ptr<SchedulingPolicy> MakeFixedPriority(const Task& task,
                                                    const OsSettings& os) {
  const bool sliced = task.parameters.policy == Policy::kRoundRobin;
  return std::make_unique<FixedPriority>(
      task.parameters.priority,
      sliced ? os.round_robin_slice : Duration::Infinite(), os.tick_period);
}

}  // namespace rtshim
