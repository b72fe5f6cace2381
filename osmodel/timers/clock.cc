#include "osmodel/timers/clock.h"

#include <utility>

namespace rtshim {
namespace {

// Linux's limit, which leaves room for 30 years of uptime.
constexpr int64_t kLatestDate = 8'277'292'036;
// Any earlier time is as good as this much before the start.
constexpr int64_t kLongAgoSeconds = 1'000'000;

}  // namespace

Error Calendar::Set(ClockTime date) {
  if (!date.is_valid() || date.seconds >= kLatestDate) return Error::kInvalid;
  const int64_t offset = date.seconds * kNanosPerSecond + date.nanos -
                         dispatcher_.now().since_start().nanos();
  const Duration jump =
      Duration::Nanos(offset - std::exchange(offset_ns_, offset));
  dispatcher_.CalendarJumped(jump);
  for (CalendarObserver* observer : observers_) observer->CalendarJumped(jump);
  return Error::kNone;
}

Duration Clock::OnBase(ClockTime time) const {
  const ClockTime offset = ClockTime::FromNanos(offset_ns());
  if (time.seconds < offset.seconds - kLongAgoSeconds) {
    return Duration::Seconds(-kLongAgoSeconds);
  }
  const Duration seconds = Duration::Seconds(time.seconds - offset.seconds);
  return seconds.is_infinite()
             ? seconds
             : seconds + Duration::Nanos(time.nanos - offset.nanos);
}

}  // namespace rtshim
