// A thread's readings of the clock since it last waited for a release.
//
// A loop that is too late to sleep still looks at the clock in every round,
// from the same place. So the readings at that place are the ends of its jobs.

#ifndef RTSHIM_OSMODEL_JOBS_READINGS_H_
#define RTSHIM_OSMODEL_JOBS_READINGS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/time.h"
#include "osmodel/jobs/aim.h"

namespace rtshim {

class Readings {
 public:
  static constexpr int kMostTimes = 16;

  struct Place {
    std::span<const Time> times() const {
      return std::span(first).first(std::min<int64_t>(count, kMostTimes));
    }

    PlaceId id = 0;
    int64_t count = 0;
    Time last;
    Duration cpu_time;  // The thread's, at the last one.
    std::array<Time, kMostTimes> first{};
  };

  // A round begins, when the thread has used `cpu_time`.
  void Restart(Time now, Duration cpu_time) {
    places_.clear();
    latest_ = kNone;
    start_ = now;
    start_cpu_time_ = cpu_time;
  }
  // The result lasts until the next call.
  const Place& Add(PlaceId id, Time now, Duration cpu_time);

  std::span<const Place> places() const { return places_; }
  const Place* Find(PlaceId id) const;
  const Place* latest() const {
    return latest_ == kNone ? nullptr : &places_[latest_];
  }
  Time start() const { return start_; }
  // The time of the reading before the latest, or else the start of the round.
  Time previous() const { return previous_; }
  // Where the grid of a loop that reads at `place` begins: at the last reading
  // before the loop, or else with the round.
  Time OriginOf(const Place& place) const;
  // The first place that was read once, and since `time`; or else the latest.
  const Place* FirstSince(Time time) const;

  // For a wait until `end` that begins now.
  Aim AimOf(Time end, bool absolute, Time now, Duration cpu_time) const {
    if (latest_ != kNone) return InformedAim(end, absolute, now, cpu_time);
    return {.end = end, .at = end, .absolute = absolute, .length = end - now};
  }

 private:
  static constexpr size_t kNone = ~size_t{0};

  Aim InformedAim(Time end, bool absolute, Time now, Duration cpu_time) const;

  std::vector<Place> places_;  // In order of their first reading.
  size_t latest_ = kNone;
  Time start_;
  Duration start_cpu_time_;
  Time previous_;
};

// The readings at `place` that ended a round without a wait, if the first round
// was released at `release`. That is all but the latest; or none, if one of
// them came too early for the thread to have gone on at once.
std::span<const Time> LateRounds(const Readings::Place& place, Time release,
                                 Duration period, Duration tolerance);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_READINGS_H_
