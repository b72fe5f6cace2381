// The round that a thread is in when it exits, or when the run ends.
//
// What follows a thread's last wait may be a job, its clean-up, or both.

#include <cstdint>
#include <optional>
#include <utility>

#include "osmodel/jobs/pacing.h"

namespace rtshim {
namespace {

// A round is like the jobs before it up to so many times the longest.
constexpr int kLikeness = 4;
constexpr Duration kCostOfExit = Duration::Micros(50);
constexpr int kDeadlinesOfCleanUp = 10;

}  // namespace

void Pacing::End(bool exits) {
  if (std::exchange(has_ended_, true)) return;
  if (const Readings::Place* place = readings_.Find(suspect_);
      place != nullptr) {
    ConfirmSuspect(TimedLeader(), *place);
  }
  Loop* loop = loops_.Conclude();
  if (loop == nullptr) return;
  if (loop->grid.is_ambiguous()) loop->grid.Settle(loop->aim.absolute);
  if (!loop->grid.period().is_zero())
    task_.jobs.set_period(loop->grid.period());
  if (task_.jobs.period().is_zero()) task_.jobs.set_period(loop->timer_period);
  Flush(*loop);
  exits ? Leave(*loop, Loops::kRoundsOfProof) : Cut(*loop);
  Flush(*loop);
}

void Pacing::Cut(Loop& loop) {
  const bool is_blocked = task_.state == TaskState::kBlocked;
  const bool is_starved = loop.open.empty() && !is_blocked &&
                          loop.waiting_since <= task_.woken_at &&
                          loop.cpu_at_wait == cpu_time();
  if (is_starved) {
    const bool timed_out = task_.wake_reason == WakeReason::kTimedOut;
    if (timed_out && !loop.next.release.is_never()) {
      Begin(loop, loop.next);
    } else if (!timed_out && loop.known == Evidence::kTimer) {
      Begin(loop, {task_.woken_at, Release::kTimer, loop.timer_period});
    } else if (!timed_out && takes_events()) {
      Begin(loop, {task_.woken_at});
    }
  }
  if (loop.open.empty()) return;
  const WaitKind wait = task_.wait.kind;
  const auto is_usual = [&](const Loop& inner) {
    return inner.waiting_since == task_.state_since &&
           inner.rounds > inner.streak;
  };
  if (is_blocked &&
      (wait == WaitKind::kJoin || wait == WaitKind::kSignal ||
       wait == WaitKind::kSleep) &&
      loops_.FindIf(is_usual) == nullptr) {
    Leave(loop, /*most_other_rounds=*/1);
    return;
  }
  for (const Round& round : loop.open) {
    Job job = JobOf(loop, round, now());
    GiveDeadline(loop, job);
    job.finished = false;
    if (job.missed()) loop.held.push_back(job);
  }
  if (chains_.Has(task_)) {
    const bool has_message =
        is_starved && loop.open.front().cause == Release::kEvent;
    chains_.Cut(task_,
                has_message ? std::optional(task_.woken_at) : std::nullopt);
  }
}

void Pacing::Leave(Loop& loop, int64_t most_other_rounds) {
  if (loop.open.empty() || loop.presumed) return;
  const Round& round = loop.open.front();
  Job job =
      JobOf(loop, round,
            task_.state == TaskState::kBlocked ? task_.state_since : now());
  GiveDeadline(loop, job);
  const auto goes_on = [&](const Loop& other) {
    return &other != &loop && other.streak >= most_other_rounds;
  };
  const bool may_be_stuck = task_.state == TaskState::kBlocked || is_declared();
  if (job.missed() && may_be_stuck && loops_.FindIf(goes_on) != nullptr) {
    AddConcern(Doubt::kUnclearJob,
               "went on to another loop of waits, in its last job or after it");
    return;
  }
  const Usage used = Usage::Of(task_) - loop.began;
  const bool is_like_job = used.cpu <= loop.most_cpu * kLikeness + kCostOfExit;
  if (loop.id == kCallbackLoop ||
      (round.cause == Release::kEvent && loop.rounds == 0)) {
    Finish(loop, job.finish);
  } else if (round.cause == Release::kEvent) {
    LeaveEvents(loop, job, is_like_job);
  } else {
    LeaveGrid(loop, job, is_like_job);
  }
}

// An event has certainly come, so this is a job. The question is where it
// ended.
void Pacing::LeaveEvents(Loop& loop, const Job& job, bool is_like_job) {
  const Usage used = Usage::Of(task_) - loop.began;
  const bool is_late =
      job.missed() || (chains_.Has(task_) && chains_.HoldsOverdue(task_));
  const bool waited_as_usual =
      used.blocked <= loop.most_blocked * kLikeness + kCostOfExit;
  if (!is_late || (is_like_job && waited_as_usual)) {
    Finish(loop, job.finish);
  } else if (job.response() - used.blocked > job.deadline || !is_like_job) {
    AddConcern(Doubt::kUnclearJob,
               "took longer than its deadline after its last event, in a job "
               "or in its clean-up");
  }
}

void Pacing::LeaveGrid(Loop& loop, const Job& job, bool is_like_job) {
  if (job.deadline.is_infinite()) return;
  // Each of its jobs has ended with a reading of the clock there.
  if (const Readings::Place* closing = readings_.Find(loop.closing)) {
    if (closing->last - job.release <= job.deadline) return;
    if (closing->count == 1) {
      Finish(loop, closing->last);
    } else {
      AddConcern(Doubt::kOverloadedLoop,
                 "stopped waiting, and its rounds cannot be told apart");
    }
    return;
  }
  const Duration busy =
      job.response() - (Usage::Of(task_) - loop.began).blocked;
  if (busy <= job.deadline) return;
  if (is_like_job || job.cause == Release::kMark) {
    AddConcern(Doubt::kUnclearJob,
               "took longer than its deadline after its last wait, in a job or "
               "in its clean-up");
  } else if (busy > job.deadline * kDeadlinesOfCleanUp &&
             busy * 2 > job.release - loop.first_release) {
    AddConcern(Doubt::kOverloadedLoop,
               "stopped waiting, and ran on for many periods");
  }
}

}  // namespace rtshim
