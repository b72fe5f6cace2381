// SCHED_DEADLINE: earliest deadline first, with a constant-bandwidth server.
//
// A task may use its budget once in each period. When the budget is gone, or
// the task yields, it is held back until its next period, and an overrun is
// paid from the following budgets. A task that wakes keeps its deadline only if
// what is left of its budget fits its bandwidth; otherwise it gets a new one.
// As on Linux, interrupts and switches come out of the budget, and with a tick
// an overrun is noticed only at the next tick or preemption.

#include <algorithm>
#include <memory>

#include "osmodel/sched/policy.h"
#include "osmodel/sched/task.h"

namespace rtshim {
namespace {

class DeadlineServer final : public SchedulingPolicy {
 public:
  DeadlineServer(const SchedulingParameters& asked, bool ticked)
      : budget_(asked.budget),
        period_(asked.period.is_zero() ? asked.deadline : asked.period),
        relative_(asked.deadline.is_zero() ? period_ : asked.deadline),
        ticked_(ticked) {}

  Rank rank() const override {
    return {.band = Rank::Band::kDeadline,
            .key = deadline_.since_start().picos()};
  }

  Time Wake(Time now) override {
    if (started_ && left_ <= Duration()) {
      if (const Time refill = EndTurn(now); refill > now) return refill;
    }
    if (!started_ || now >= NextPeriod()) {
      Renew(now);
      return now;
    }
    // A deadline shorter than the period has passed: no second helping.
    if (now >= deadline_) return Yield(now);
    const auto fits = Duration::Picos(
        static_cast<int64_t>(static_cast<__int128>((deadline_ - now).picos()) *
                             budget_.picos() / relative_.picos()));
    if (left_ > fits && relative_ == period_) {
      Renew(now);
    } else {
      left_ = std::min(left_, fits);
    }
    return now;
  }

  void Ran(Duration length) override { left_ -= length; }
  void Stalled(Duration length) override { left_ -= length; }
  void Preempted() override { noticed_ = left_ <= Duration(); }
  Duration TurnLeft(Time /*now*/) const override {
    return ticked_ && !noticed_ ? Duration::Infinite() : left_;
  }
  bool Tick() override { return left_ <= Duration(); }

  Time EndTurn(Time now) override {
    noticed_ = false;
    const Time refill = std::max(now, NextPeriod());
    while (left_ <= Duration()) {
      left_ += budget_;
      deadline_ += period_;
    }
    if (deadline_ < refill) Renew(refill);
    return refill;
  }

  Time Yield(Time now) override {
    left_ = std::min(left_, Duration());
    return EndTurn(now);
  }

 private:
  Time NextPeriod() const { return deadline_ - relative_ + period_; }

  void Renew(Time now) {
    started_ = true;
    deadline_ = now + relative_;
    left_ = budget_;
  }

  const Duration budget_;
  const Duration period_;
  const Duration relative_;
  const bool ticked_;
  bool started_ = false;
  bool noticed_ = false;  // That the budget is gone.
  Time deadline_;
  Duration left_;
};

}  // namespace

std::unique_ptr<SchedulingPolicy> MakeDeadlineServer(const Task& task,
                                                     const OsSettings& os) {
  return std::make_unique<DeadlineServer>(task.parameters,
                                          !os.tick_period.is_zero());
}

}  // namespace rtshim
