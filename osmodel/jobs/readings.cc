#include "osmodel/jobs/readings.h"

#include <algorithm>
#include <cstddef>
#include <span>

namespace rtshim {
namespace {

constexpr size_t kMostPlaces = 32;
Time Floor(Time time, Duration unit) {
  return time - time.since_start() % unit;
}

}  // namespace

const Readings::Place* Readings::Find(PlaceId id) const {
  const auto found = std::ranges::find(places_, id, &Place::id);
  return found == places_.end() ? nullptr : &*found;
}

const Readings::Place& Readings::Add(PlaceId id, Time now, Duration cpu_time) {
  now = Floor(now, Duration::Nanos(1));

  previous_ = latest_ == kNone ? start_ : places_[latest_].last;

  if (latest_ == kNone || places_[latest_].id != id) {
    if (places_.size() == kMostPlaces && Find(id) == nullptr) {
      places_.erase(std::ranges::min_element(places_, {}, &Place::last));
    }
    latest_ = std::ranges::find(places_, id, &Place::id) - places_.begin();
    if (latest_ == places_.size()) places_.emplace_back().id = id;
  }
  Place& place = places_[latest_];
  if (place.count < kMostTimes) place.first[place.count] = now;
  ++place.count;
  place.last = now;
  place.cpu_time = cpu_time;
  return place;
}

Time Readings::OriginOf(const Place& place) const {
  Time origin = start_;
  for (const Place& other : places_) {
    if (&other == &place) break;
    // A loop may also begin its first round with a reading.
    if (other.count == 1 || origin == start_) origin = other.first[0];
    if (other.count > 1) break;
  }
  return origin;
}

const Readings::Place* Readings::FirstSince(Time time) const {
  const auto found = std::ranges::find_if(places_, [&](const Place& place) {
    return place.count == 1 && place.last >= time;
  });
  return found == places_.end() ? latest() : &*found;
}

Aim Readings::InformedAim(Time end, bool absolute, Time now,
                          Duration cpu_time) const {
  const auto is_after_work = [&](const Place& place) {
    return now - place.last < kMoment ||
           cpu_time - place.cpu_time <= place.cpu_time - start_cpu_time_;
  };
  const Time reading = places_[latest_].last;
  Aim aim{.end = end,
          .at = absolute ? end : reading + (end - now),
          .absolute = absolute};
  aim.reading = is_after_work(places_[latest_]) ? Aim::Reading::kAfterWork
                                                : Aim::Reading::kBeforeWork;
  // A program that names whole microseconds has read no finer.
  const Duration unit =
      absolute ? UnitOf(end.since_start()) : Duration::Nanos(1);
  aim.length = aim.at - Floor(reading, unit);
  // As in sleep_until(now() + length), which reads the clock once more.
  if (const Duration longer = aim.at - previous_;
      aim.is_computed() && previous_ != start_ &&
      reading - previous_ < kMoment && UnitOf(longer) >= Duration::Micros(1)) {
    aim.length = longer;
  }
  // Of several readings before the work, it counts from one that gives a round
  // length.
  const auto roundness = [](Duration length) {
    return Duration() - std::min(length % kMoment, kMoment - length % kMoment);
  };
  for (const Place& place : places_) {
    const Duration length = aim.at - place.last;
    if (place.count == 1 && !is_after_work(place) &&
        (aim.from_start.is_zero() ||
         roundness(length) > roundness(aim.from_start)))
      aim.from_start = length;
  }
  return aim;
}

std::span<const Time> LateRounds(const Readings::Place& place, Time release,
                                 Duration period, Duration tolerance) {
  if (place.count < 2 || place.count > Readings::kMostTimes) return {};
  std::span<const Time> ends = place.times().first(place.count - 1);
  // A loop that sleeps until its time has come looks again when it wakes.
  if (ends.front() < release + period - tolerance) ends = ends.subspan(1);
  for (const Time end : ends) {
    release += period;
    if (end < release - tolerance) return {};
  }
  return ends;
}

}  // namespace rtshim
