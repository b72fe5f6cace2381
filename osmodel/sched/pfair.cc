// Pfair with the PD2 tie-breaks.
//
// Time is cut into quanta, aligned on all cores. A task with budget e and
// period p, in quanta, runs as a chain of one-quantum subtasks; the i-th may
// run from floor((i - 1) p / e) and is due at ceil(i p / e). The earliest such
// deadline wins. Among equals, a subtask whose window overlaps the next one's
// goes first, and then the one with the later group deadline, which is where
// the cascade of forced choices that a delay would start comes to an end.
//
// The budget is rounded up to whole quanta and the period down. A task that
// blocks gives up the rest of its quantum, and rejoins at a later boundary.

#include <algorithm>
#include <cstdint>
#include <memory>

#include "osmodel/sched/policy.h"
#include "osmodel/sched/task.h"

namespace rtshim {
namespace {

int64_t CeilDiv(int64_t a, int64_t b) { return (a + b - 1) / b; }

class Pfair final : public SchedulingPolicy {
 public:
  Pfair(const SchedulingParameters& asked, Duration quantum)
      : quantum_(quantum),
        period_(std::max<int64_t>(asked.period / quantum, 1)),
        budget_(std::min(CeilDiv(asked.budget.picos(), quantum.picos()),
                         period_)) {}

  Rank rank() const override {
    const bool overlaps = subtask_ * period_ % budget_ != 0;
    return {.band = Rank::Band::kDeadline,
            .key = At(origin_ + Deadline()).since_start().picos(),
            .tie = overlaps ? -1 - GroupDeadline() : 0};
  }

  Time BeginJob(Time release, Time now) override {
    CloseSubtask();
    // A job that overran has used the first windows of this one already.
    if (Release() <= Boundary(release)) Restart(Boundary(release));
    return At(std::max(Release(), Boundary(now)));
  }

  Time Wake(Time now) override {
    CloseSubtask();
    // Windows that passed during the wait move on by the same amount.
    origin_ += std::max<int64_t>(Boundary(now) - Release(), 0);
    return At(Release());
  }

  void Ran(Duration length) override { ran_ = ran_ || !length.is_zero(); }

  Duration TurnLeft(Time now) const override {
    const Duration into = now.since_start() % quantum_;
    return ran_ && into.is_zero() ? Duration() : quantum_ - into;
  }

  Time EndTurn(Time now) override {
    CloseSubtask();
    return std::max(now, At(Release()));
  }

  Time Yield(Time now) override {
    return std::max(EndTurn(now), At(Boundary(now)));
  }

 private:
  Time At(int64_t slot) const { return Time() + quantum_ * slot; }
  int64_t Boundary(Time time) const {
    return CeilDiv(time.since_start().picos(), quantum_.picos());
  }
  int64_t Release() const {
    return origin_ + (subtask_ - 1) * period_ / budget_;
  }
  int64_t Deadline() const { return CeilDiv(subtask_ * period_, budget_); }

  // Zero for a light task, whose windows leave it room.
  int64_t GroupDeadline() const {
    const int64_t slack = period_ - budget_;
    if (2 * budget_ < period_ || slack == 0) return 0;
    return origin_ +
           CeilDiv(CeilDiv(Deadline() * slack, period_) * period_, slack);
  }

  void CloseSubtask() {
    if (ran_ && ++subtask_ > budget_) Restart(origin_ + period_);
    ran_ = false;
  }

  void Restart(int64_t origin) {
    origin_ = origin;
    subtask_ = 1;
  }

  const Duration quantum_;
  const int64_t period_;
  const int64_t budget_;
  int64_t origin_ = 0;  // The slot in which the current job's windows start.
  int64_t subtask_ = 1;
  bool ran_ = false;  // Whether the current subtask has had any time.
};

}  // namespace

std::unique_ptr<SchedulingPolicy> MakePfair(const Task& task,
                                            const OsSettings& os) {
  return std::make_unique<Pfair>(task.parameters, os.pfair_quantum);
}

}  // namespace rtshim
