// A loop that is always too late for its own wait, but has others inside its
// rounds.
//
// It looks like a loop of those waits. So a place at which the clock is read
// again after such a wait is rehearsed twice. If an earlier time leads to
// another wait, for instants that move on and have passed, the reading there is
// the guard of a late loop.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "osmodel/jobs/pacing.h"

namespace rtshim {
namespace {

constexpr size_t kMostRecurrences = 16;
constexpr size_t kReadingsOfProof = 3;

}  // namespace

// What the thread would have waited for after `place`, if it is too late for
// that; or else never.
Time Pacing::HiddenAim(const Readings::Place& place, Rehearser& self) {
  for (const Time early : {first_woken_, readings_.OriginOf(place)}) {
    const std::optional<Rehearsal> found = Pretend(early, self);
    if (!found) break;
    if (found->outcome != Rehearsal::Outcome::kWaits) continue;
    if (found->aim > now()) break;
    if (const Loop* known = loops_.Find(found->place);
        known != nullptr && !known->exact)
      continue;
    const std::optional<Rehearsal> truth = Pretend(now(), self);
    if (!truth || truth->place == found->place) break;
    return found->aim;
  }
  return Time::Never();
}

// Returns whether the reading needs no more thought.
bool Pacing::FindHiddenLoop(const Readings::Place& place, Rehearser& self) {
  if (const Loop* adopted = loops_.adopted();
      adopted != nullptr && adopted->is_periodic())
    return false;
  auto seen = std::ranges::find(recurrences_, place.id, &Recurrence::id);
  if (seen == recurrences_.end()) {
    if (recurrences_.size() == kMostRecurrences)
      recurrences_.erase(recurrences_.begin());
    seen = recurrences_.insert(recurrences_.end(), {place.id});
  }
  if (seen->is_settled) return false;
  std::vector<Time>& times = seen->times;
  times.push_back(now());
  const Duration waited = task_.statistics.waited_for_others -
                          std::exchange(seen->waited_for_others,
                                        task_.statistics.waited_for_others);
  if (times.size() == 1) return false;
  const Time before = std::exchange(seen->aim, HiddenAim(place, self));
  if (pretence_) return true;
  seen->is_settled = seen->aim.is_never() || times.size() == kReadingsOfProof;
  if (seen->aim.is_never()) return false;
  if (!seen->is_settled) return true;
  if (seen->aim <= before) return false;
  // A handler that limits its rate is past its limit only for want of events.
  const bool falls_behind = seen->aim - before + kMoment <
                            std::min(times[1] - times[0], times[2] - times[1]);
  if (!falls_behind && now() - seen->aim <= waited) return false;
  AdoptHiddenLoop(*seen);
  return true;
}

void Pacing::AdoptHiddenLoop(const Recurrence& guard) {
  const Duration period = task_.parameters.period;
  if (period.is_zero()) {
    AddConcern(Doubt::kOverloadedLoop,
               "is too late to wait for its next round");
    return;
  }
  planned_ = {};
  for (Loop& inner : loops_.all()) {
    if (inner.exact) continue;
    inner.grid.Settle(/*follows_clock=*/false);
    inner.rehearsed = true;
  }
  Loop* exact = loops_.FindIf([](const Loop& loop) { return loop.exact; });
  Loop& loop = exact != nullptr ? *exact : loops_.At(kUnseenLoop);
  Follow(loop, guard.id, period);
  loop.open.clear();
  loop.waiting_since = guard.aim - period * std::ssize(guard.times);
  Begin(loop, {loop.waiting_since, Release::kSleep});
  for (const Time end : guard.times) PassRelease(loop, end);
  loop.presumed = true;
}

}  // namespace rtshim
