// The questions that a thread's pacing puts to a rehearsal (rehearsal.h).

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "osmodel/jobs/pacing.h"

namespace rtshim {
namespace {

using Outcome = Rehearsal::Outcome;

constexpr size_t kMostRehearsedPlaces = 16;
constexpr Duration kRoundPeriod = Duration::Micros(100);

}  // namespace

Aim Pacing::AimOf(Timeout timeout, Rehearser& self) {
  if (!pretence_) [[likely]]
    return readings_.AimOf(timeout.time, !timeout.is_relative, now(),
                           cpu_time());
  const Time at = timeout.is_relative
                      ? pretence_->first + (timeout.time - now())
                      : timeout.time;
  self.EndRehearsal({Outcome::kWaits, at, self.CallPlace()});
  return {};
}

std::optional<Rehearsal> Pacing::Pretend(Time shown, Rehearser& self) {
  const std::optional<Rehearsal> outcome = self.Rehearse();
  if (!outcome) pretence_ = {shown, readings_.latest()->id};
  return outcome;
}

// A thread that skips or moves releases after an overrun waits for less time
// than it has worked.
void Pacing::PlanRehearsal(Loop& loop, const Aim& aim) {
  const bool may_skip = !is_declared() && !loop.open.empty() &&
                        aim.at > now() &&
                        now() - loop.open.front().release >= aim.at - now();
  if ((may_skip || loop.grid.is_ambiguous()) && readings_.latest() != nullptr) {
    const Duration recent = std::max((now() - readings_.start()) / 8, kMoment);
    planned_ = {readings_.FirstSince(now() - recent)->id, loop.id};
  }
}

// What does the loop aim at if its job ends early? It is told two such times,
// since only an aim that is the same for both is a release.
void Pacing::RehearseWait(Loop& loop, Rehearser& self) {
  if (loop.open.empty() || std::exchange(loop.rehearsed, true)) return;
  const Time release = loop.open.front().release;
  const Time started = readings_.places().front().first[0];
  const Time early = started - release < loop.aim.length / 4
                         ? std::max(started, release)
                         : release;
  const Duration shift = loop.aim.length / 2;
  const std::optional<Rehearsal> first = Pretend(early, self);
  if (!first) return;
  const std::optional<Rehearsal> second =
      first->outcome == Outcome::kWaits ? Pretend(early + shift, self) : first;
  if (!second) return;
  if (second->outcome != Outcome::kWaits) {
    loop.grid.Settle(loop.aim.absolute);
    if (second->outcome == Outcome::kImpossible && !is_declared() &&
        now() - release >= loop.aim.length) {
      AddConcern(
          Doubt::kOverloadedLoop,
          "works for longer than it waits, and may be skipping releases");
    }
    return;
  }
  const std::optional<Rehearsal> truth = Pretend(now(), self);
  if (!truth) return;
  const bool waits = truth->outcome == Outcome::kWaits;
  const bool aims =
      IsNear(second->aim - first->aim, {}, shift / 2) ||
      (waits && !IsNear(truth->aim - now(), first->aim - early, kMoment));
  loop.grid.Settle(aims);
  const Duration unit = loop.grid.tolerance();
  const Duration period = first->aim - release;
  const bool is_late = first->aim + unit < now();
  // It neither skips nor moves a release.
  if (!aims || period <= Duration() ||
      (waits && IsNear(truth->aim - first->aim, {}, unit)))
    return;
  if (!is_late && !(waits && truth->aim > first->aim) &&
      period * 4 >= loop.grid.period() * 3)
    return;

  // After a least pause, the round did not begin at an instant of the grid.
  if (loop.exact || IsNear(period, Nearest(period, kRoundPeriod), unit * 2)) {
    loop.grid.Fix(std::max(Nearest(period, unit), unit));
  } else if (!task_.parameters.period.is_zero()) {
    loop.grid.Fix(task_.parameters.period);
  } else {
    AddConcern(Doubt::kOverloadedLoop,
               "is too late to wait for its next round");
  }
}

// Would the thread wait after this reading if it were early?
void Pacing::RehearseGuard(const Readings::Place& place, Rehearser& self) {
  const Loop* loop = TimedLeader();
  // It only spins on the clock.
  if (place.last - place.first[0] < kMoment * (place.count - 1)) return;
  if (loop != nullptr && !PeriodOf(loop).is_zero() &&
      LateRounds(place, loop->open.front().release, PeriodOf(loop),
                 loop->grid.tolerance())
          .empty()) {
    return;
  }
  if (rehearsed_.size() == kMostRehearsedPlaces ||
      std::ranges::count(rehearsed_, place.id) > 0)
    return;
  rehearsed_.push_back(place.id);
  // The second is for a loop that counts from the start of each round.
  for (const Time early : {readings_.OriginOf(place), readings_.previous()}) {
    const std::optional<Rehearsal> found = Pretend(early, self);
    if (!found) return;
    const Loop* known = loops_.Find(found->place);
    const bool only_pauses = known != nullptr && known->aim.is_blind();
    const bool is_guard = found->outcome == Outcome::kWaits &&
                          found->aim <= now() && !only_pauses;
    if (!is_guard &&
        (found->outcome != Outcome::kImpossible || !PeriodOf(loop).is_zero()))
      continue;
    suspect_ = place.id;
    suspect_aim_ = is_guard ? found->aim : Time::Never();
    suspect_reading_ = place.first[place.count - 2];
    return;
  }
}

}  // namespace rtshim
