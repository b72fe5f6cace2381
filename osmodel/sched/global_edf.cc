// G-EDF: the jobs with the earliest absolute deadlines run, on any core, and
// no budget is enforced.
//
// A job's deadline is its release plus the task's declared deadline or period,
// or else plus the period that its releases have shown. Until one of those is
// known the task keeps the policy that the program gave it, below every job
// with a deadline.

#include <memory>
#include <utility>

#include "osmodel/sched/policy.h"
#include "osmodel/sched/task.h"

namespace rtshim {
namespace {

class GlobalEdf final : public SchedulingPolicy {
 public:
  GlobalEdf(const Task& task, std::unique_ptr<SchedulingPolicy> aperiodic)
      : task_(task), aperiodic_(std::move(aperiodic)) {}

  Rank rank() const override {
    if (!periodic()) return aperiodic_->rank();
    return {.band = Rank::Band::kDeadline,
            .key = deadline_.since_start().picos()};
  }

  Time BeginJob(Time release, Time now) override {
    has_jobs_ = true;
    deadline_ = release + task_.jobs.DeadlineForScheduler(task_.parameters);
    return now;
  }

  Time Wake(Time now) override {
    // Each wake-up of a task without periodic releases is a sporadic job.
    if (!has_jobs_) {
      deadline_ = now + task_.jobs.DeadlineForScheduler(task_.parameters);
    }
    return periodic() ? now : aperiodic_->Wake(now);
  }

  void Ran(Duration length) override {
    if (!periodic()) aperiodic_->Ran(length);
  }
  Duration TurnLeft(Time now) const override {
    return periodic() ? Duration::Infinite() : aperiodic_->TurnLeft(now);
  }
  bool Tick() override { return !periodic() && aperiodic_->Tick(); }
  Time EndTurn(Time now) override {
    return periodic() ? now : aperiodic_->EndTurn(now);
  }
  Time Yield(Time now) override {
    if (!periodic()) return aperiodic_->Yield(now);
    if (task_.parameters.policy != Policy::kDeadline) return now;
    // Under SCHED_DEADLINE a yield waits for the next period.
    const Time next = deadline_ -
                      task_.jobs.DeadlineForScheduler(task_.parameters) +
                      task_.parameters.period;
    BeginJob(next, now);
    return next;
  }

 private:
  bool periodic() const { return !deadline_.is_never(); }

  const Task& task_;
  const std::unique_ptr<SchedulingPolicy> aperiodic_;
  bool has_jobs_ = false;
  Time deadline_ = Time::Never();
};

}  // namespace

std::unique_ptr<SchedulingPolicy> MakeGlobalEdf(
    const Task& task, std::unique_ptr<SchedulingPolicy> aperiodic) {
  return std::make_unique<GlobalEdf>(task, std::move(aperiodic));
}

}  // namespace rtshim
