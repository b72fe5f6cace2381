// Waits that end no job: a break between two runs of a loop, and a sleep until
// an instant inside a round.

#include <algorithm>

#include "osmodel/jobs/pacing.h"

namespace rtshim {

// The thread is about to wait for `aim`. If it has started a new grid after a
// long wait, it had left the loop, and the open round is no late job.
void Pacing::LookForBreak(Loop& loop, const Aim& aim) {
  const Duration period = loop.grid.period();
  if (period.is_zero() || loop.open.empty() || loop.passed) return;
  Time& release = loop.open.front().release;
  const auto places = readings_.places();
  const auto start =
      std::ranges::find_if(places, [&](const Readings::Place& place) {
        return place.last > release + period;
      });
  // A loop that has seen its overrun may move its grid too.
  if (start == places.end() || start->count > 1 || start->id == loop.closing ||
      aim.at < start->last - loop.grid.tolerance())
    return;
  const Usage used = Usage::Of(task_) - loop.began;
  const Duration deadline = Jobs::DeadlineOf(task_.parameters, period);
  const Duration gap = start->last - release;
  const bool has_ended = std::ranges::count(places.begin(), start, loop.closing,
                                            &Readings::Place::id) > 0;
  if (has_ended && readings_.Find(loop.closing)->last - release > deadline)
    return;
  if (!has_ended && gap - used.blocked > deadline) return;
  const auto distance = [&](Time reading) {
    return std::max(aim.at - reading - period, reading + period - aim.at);
  };
  const bool counts_from_start =
      distance(start->last) <= std::min({loop.grid.tolerance(), kMoment,
                                         distance(readings_.latest()->last)});
  // What never looks at the clock cannot know of an overrun.
  const bool is_sure =
      loop.aim.reading == Aim::Reading::kNone ||
      (start->id != loop.opening && (has_ended || counts_from_start));
  if (!is_sure && gap - used.for_others > deadline) return;
  if (!is_sure || gap - used.blocked > deadline) {
    AddConcern(Doubt::kUnclearJob,
               "started a new grid after a long job, or after a break");
  }
  if (counts_from_start) {
    loop.grid.Pass(release = start->last);
  } else {
    loop.open.clear();
  }
}

// Only a declared period tells that: the instant comes too soon, and is named
// in another place.
bool Pacing::SleepsInsideRound(Loop& loop, const Aim& aim, Rehearser& self) {
  const Duration period = task_.parameters.period;
  if (period.is_zero() || !loop.exact) return false;
  const PlaceId place = self.CallPlace();
  if (loop.open.empty()) {
    loop.sleep_place = place;
    return false;
  }
  Time& release = loop.open.front().release;
  if (place != loop.sleep_place && aim.at > release &&
      aim.at - release < period - period / 16 && !loop.grid.IsNext(aim.at)) {
    loop.inner_sleep = {place, aim.at};
    return true;
  }
  // The first sleep was only for the moment to start at.
  if (loop.rounds == 0 && place == loop.inner_sleep.first)
    release = loop.inner_sleep.second;
  loop.sleep_place = place;
  return false;
}

void Pacing::StopTimer() {
  Loop* loop = loops_.adopted();
  if (loop != nullptr && loop->known == Evidence::kTimer &&
      !loop->open.empty() && !loop->blocked_at_stop)
    loop->blocked_at_stop = task_.statistics.blocked_time;
}

}  // namespace rtshim
