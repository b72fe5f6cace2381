// What a sleep, a time-out or a one-shot timer aims at.

#ifndef RTSHIM_OSMODEL_JOBS_AIM_H_
#define RTSHIM_OSMODEL_JOBS_AIM_H_

#include <cstdint>
#include <optional>

#include "base/time.h"

namespace rtshim {

// Names a wait or a clock reading in the program: the object that it is for, or
// its place, which is a hash of the calls that lead to it.
using PlaceId = uint64_t;

// No work worth the name fits into this.
inline constexpr Duration kMoment = Duration::Micros(20);

// The coarsest of a millisecond, a microsecond and a nanosecond that divides
// `length`: the unit in which the program seems to count.
inline Duration UnitOf(Duration length) {
  for (const Duration unit : {Duration::Millis(1), Duration::Micros(1)}) {
    if ((length % unit).is_zero()) return unit;
  }
  return Duration::Nanos(1);
}

inline Duration Nearest(Duration length, Duration unit) {
  return unit * ((length + unit / 2) / unit);
}

inline bool IsNear(Duration a, Duration b, Duration tolerance) {
  return a - b <= tolerance && b - a <= tolerance;
}

struct Aim {
  // The thread's latest reading of a clock in this round.
  enum class Reading : uint8_t { kNone, kBeforeWork, kAfterWork };

  // Nobody writes such a length, so the program has worked it out.
  bool is_computed() const {
    return reading == Reading::kAfterWork &&
           UnitOf(length) < Duration::Micros(1);
  }
  // Nothing in it depends on the time.
  bool is_blind() const { return !absolute && reading != Reading::kAfterWork; }

  Time end;  // When the wait gives up.
  Time at;   // The instant that is meant. A length counts from the reading.
  bool absolute = false;
  Reading reading = Reading::kNone;
  Duration length{};      // From the reading to `at`.
  Duration from_start{};  // The same from a reading before the work, or zero.
};

// The expiries of a timer, or the arrivals of an interrupt, that a thread takes
// at once.
struct Expiry {
  bool releases() const { return aim || !latest.is_never(); }

  Time latest = Time::Never();  // Never unless the source recurs by itself.
  Duration period{};            // Zero if it has none.
  int64_t count = 1;
  std::optional<Aim> aim{};  // Of a one-shot timer.
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_AIM_H_
