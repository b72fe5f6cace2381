// A reading of a clock, or a length of time, as a program states it. Unlike a
// Duration it can hold a date, and it may be malformed.

#ifndef RTSHIM_OSMODEL_TIMERS_CLOCK_TIME_H_
#define RTSHIM_OSMODEL_TIMERS_CLOCK_TIME_H_

#include <cstdint>

#include "base/time.h"

namespace rtshim {

inline constexpr int64_t kNanosPerSecond = 1'000'000'000;

struct ClockTime {
  static ClockTime FromNanos(int64_t nanos) {
    return {nanos / kNanosPerSecond, nanos % kNanosPerSecond};
  }
  static ClockTime From(Duration length) { return FromNanos(length.nanos()); }

  bool is_normal() const { return nanos >= 0 && nanos < kNanosPerSecond; }
  bool is_valid() const { return seconds >= 0 && is_normal(); }
  Duration length() const {
    return Duration::Seconds(seconds) + Duration::Nanos(nanos);
  }

  friend bool operator==(const ClockTime&, const ClockTime&) = default;

  int64_t seconds = 0;
  int64_t nanos = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TIMERS_CLOCK_TIME_H_
