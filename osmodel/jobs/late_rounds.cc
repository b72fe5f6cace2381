// The rounds of a loop that was too late to wait.
//
// Such a round ends at the clock reading that decides on the wait, its guard.
// Until the guard is known, the readings are kept, and the rounds are told
// apart later: at the next wait, after a rehearsal, or when one place has had
// many.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "osmodel/jobs/pacing.h"

namespace rtshim {
namespace {

constexpr int64_t kReadingsOfLoop = 3;
}  // namespace

// `loop` has timed out, or with null the thread has had an event.
void Pacing::RestartReadings(const Loop* loop) {
  const Loop* adopted = loops_.adopted();
  // Any other wait lies inside a round.
  if (adopted != nullptr && adopted->is_periodic() && adopted != loop &&
      (loop == nullptr || readings_.latest() != nullptr))
    return;
  readings_.Restart(now(), cpu_time());
  at_restart_ = Usage::Of(task_);
  restarted_by_aim_ = loop != nullptr && (loop->exact || loop->is_periodic());
  suspect_ = 0;
}

Duration Pacing::PeriodOf(const Loop* loop) const {
  return loop != nullptr && !loop->grid.period().is_zero()
             ? loop->grid.period()
             : task_.parameters.period;
}

// The loop that the thread is in, if it aims at instants.
Loop* Pacing::TimedLeader() {
  Loop* loop = loops_.Leader();
  const bool aims = loop != nullptr && !loop->open.empty() &&
                    loop->open.front().is_timed() &&
                    (loop->is_periodic() || !loop->aim.is_blind());
  return aims ? loop : nullptr;
}

Time Pacing::ReadClock(Rehearser& self) {
  if (pretence_) [[unlikely]] {
    if (self.CallPlace() == pretence_->second)
      self.EndRehearsal({Rehearsal::Outcome::kGoesOn});
    return pretence_->first;
  }
  if (const Loop* adopted = loops_.adopted();
      adopted != nullptr && adopted->known >= Evidence::kTimer)
    return now();
  const PlaceId id = self.CallPlace();
  if (task_.statistics.waited_for_others != at_restart_.for_others)
    RestartReadings(nullptr);
  const Readings::Place& place = readings_.Add(id, now(), cpu_time());
  if (place.count == 1 && !restarted_by_aim_ && FindHiddenLoop(place, self))
    return pretence_ ? pretence_->first : now();
  if (id == planned_.first) {
    if (Loop* loop = loops_.Find(std::exchange(planned_, {}).second))
      RehearseWait(*loop, self);
    if (pretence_) return pretence_->first;
  }
  Loop* loop = TimedLeader();
  if (loop != nullptr && id == loop->guard) {
    const bool is_late = now() - loop->open.front().release > PeriodOf(loop) &&
                         !PeriodOf(loop).is_zero();
    if (is_late) PassRelease(*loop, now());
    loop->presumed = is_late;
  } else if (loop != nullptr && loop->passed) {
    return now();
  } else if (id == suspect_) {
    ConfirmSuspect(loop, place);
  } else if (place.count == kReadingsOfLoop) {
    RehearseGuard(place, self);
  } else if (place.count == Readings::kMostTimes) {
    const Duration length = now() - readings_.start();
    const bool never_waits =
        (task_.statistics.blocked_time - at_restart_.blocked) * 16 < length;
    if (loop != nullptr ||
        (never_waits &&
         place.last - place.first[0] > PeriodOf(loop) * (place.count - 1))) {
      CatchUp(loop, place, Time::Never());
    }
  }
  return pretence_ ? pretence_->first : now();
}

// The thread has indeed gone on without the wait that it would have made.
void Pacing::ConfirmSuspect(Loop* loop, const Readings::Place& place) {
  // Without a rehearsal, it takes many rounds to raise a doubt.
  if (suspect_aim_.is_never() && place.count < Readings::kMostTimes) return;
  suspect_ = 0;
  const Duration period = PeriodOf(loop);
  // It counted that aim from the reading before, and not from its first
  // release.
  const bool rebases =
      !suspect_aim_.is_never() &&
      suspect_aim_ - period >= suspect_reading_ - Duration::Micros(1);
  const Time aim = suspect_aim_ + period * (place.count - kReadingsOfLoop);
  if (loop != nullptr) loop->rebases |= rebases;
  if (!CatchUp(loop, place, aim)) {
    AddConcern(Doubt::kOverloadedLoop,
               suspect_aim_.is_never()
                   ? "reads the clock in a loop that never waits"
                   : "is too late to wait for its next round");
  } else if (Loop* found = TimedLeader()) {
    found->rebases |= rebases;
  }
}

// Ends the rounds before the latest reading at `place`, after which the thread
// aims at `aim`, if that is known.
bool Pacing::CatchUp(Loop* loop, const Readings::Place& place, Time aim) {
  const Duration period = PeriodOf(loop);
  const bool has_round = loop != nullptr && !loop->open.empty();
  if (period.is_zero() || (loop != nullptr && loop->timed && !has_round))
    return false;
  const Duration tolerance = has_round
                                 ? std::min(loop->grid.tolerance(), period / 4)
                                 : Duration::Micros(1);
  Time release =
      has_round ? loop->open.front().release : readings_.OriginOf(place);
  // Another thread may have read the clock that its grid starts from.
  if (!has_round && !aim.is_never())
    release =
        std::clamp(aim - period * place.count, release - period / 2, release);
  const std::span<const Time> ends =
      LateRounds(place, release, period, tolerance);
  if (ends.empty() ||
      aim < release + period * (std::ssize(ends) + 1) - tolerance)
    return false;

  if (loop == nullptr) loop = &loops_.At(kUnseenLoop);
  Follow(*loop, place.id, period);
  if (!has_round) {
    loop->waiting_since = release;
    Begin(*loop, {release, Release::kSleep});
  }
  for (const Time end : ends) PassRelease(*loop, end);
  if (place.last - loop->open.front().release > period) {
    PassRelease(*loop, place.last);
    loop->presumed = true;
  }
  return true;
}

// From now on, the late rounds of `loop` end at `guard`.
void Pacing::Follow(Loop& loop, PlaceId guard, Duration period) {
  if (loop.grid.period().is_zero()) loop.grid.Fix(period);
  loop.timed = true;
  loop.guard = guard;
  loop.first_round.reset();
  if (loops_.Weigh(loop) == &loop) task_.jobs.set_period(period);
}

void Pacing::PassRelease(Loop& loop, Time finish) {
  const Duration period = PeriodOf(&loop);
  // The program knows its grid better than a coarse aim shows it.
  Time& release = loop.open.front().release;
  release = std::min(release, finish - period - Duration::Nanos(1));
  const Round next{loop.rebases ? finish : release + period, Release::kSleep};
  Finish(loop, finish);
  loop.grid.Pass(next.release);
  loop.waiting_since = finish;
  loop.wait_marker = untimed_.MarkerOf(task_);
  Begin(loop, next);
  loop.passed = true;
  Schedule(loop, next);
}

// The thread is about to wait for `aim`, and has read the clock in this round.
void Pacing::LookBack(Loop& loop, const Aim& aim) {
  const Readings::Place& last = *readings_.latest();
  const bool after_work = aim.reading == Aim::Reading::kAfterWork;
  loop.opening = readings_.places().front().id;
  loop.closing = after_work ? last.id : 0;
  if (after_work && !loop.passed && last.id != loop.guard)
    CatchUp(&loop, last, aim.at);
  if (!loop.timed && !loop.first_round) {
    const Readings::Place& end =
        last.count > 1 ? last : *readings_.FirstSince(now() - kMoment);
    loop.first_round = {
        .origin = after_work ? readings_.OriginOf(end) : last.last,
        .finish = last.count > 1 ? last.first[0] : now(),
        .aim = aim.at,
        .closing = last.id,
        .readings = last.count,
        .has_origin = &end != readings_.places().data() ||
                      (last.count > 1 && readings_.places().size() > 1)};
  }
  if (!loop.passed) return;
  const Duration period = PeriodOf(&loop);
  Time& release = loop.open.front().release;
  if (loop.presumed) {
    // It skips or moves its next release, so no job began at the late reading.
    loop.grid.Pass(loop.last_finish - period);
    loop.open.clear();
    loop.passed = loop.presumed = false;
    return;
  }
  const Time start = aim.at - period;
  if (start <= release + loop.grid.tolerance() ||
      start > loop.last_finish + kMoment)
    return;
  release = std::min(start, now());
  loop.rebases = start >= loop.last_finish - loop.grid.tolerance();
  loop.grid.Pass(release);
}

// A loop that works first and then waits has had a job before its first wait.
void Pacing::JudgeFirstRound(Loop& loop) {
  const FirstRound first = *std::exchange(loop.first_round, std::nullopt);
  const Duration period = loop.grid.period();
  const Job job{.release = first.origin,
                .finish = first.finish,
                .deadline = Jobs::DeadlineOf(task_.parameters, period),
                .host_time = loop.idle_marker.all_host_time,
                .cause = Release::kGrid};
  if (!job.missed()) return;
  if (first.readings > 1 && first.closing == loop.closing &&
      job.response() > period) {
    loop.held.insert(loop.held.begin(), job);
  } else if (IsNear(first.aim - first.origin, period, loop.grid.tolerance()) ||
             (first.has_origin && first.closing == loop.closing &&
              first.aim - first.finish <= period + loop.grid.tolerance())) {
    AddConcern(Doubt::kUnclearJob,
               "took longer than its deadline before its first wait, in a job "
               "or in its set-up");
  }
}

}  // namespace rtshim
