
#include "osmodel/timers/clock_timer.h"

namespace rtshim {

ClockTimer::ClockTimer(const Clock& clock)
    : IntervalTimer(clock.dispatcher(), clock.base()), clock_(clock) {
  if (Calendar* calendar = clock.calendar())
    calendar->observers().push_back(this);
}

ClockTimer::~ClockTimer() {
  if (Calendar* calendar = clock_.calendar()) {
    std::erase(calendar->observers(), static_cast<CalendarObserver*>(this));
  }
}

void ClockTimer::CalendarJumped(Duration jump) {
  if (!set_for_date_) return;
  Shift(Duration() - jump);
  DateChanged();
}

Expiry ClockTimer::Describe(const Expiries& expiries) const {
  if (expiries.count == 0 || clock_.counts_cpu_time()) return {};
  if (interval().is_zero()) return {.aim = aim_};
  return {Time() + expiries.latest, interval(), expiries.count};
}

TimerSetting ClockTimer::Get() const {
  return {ClockTime::From(interval()),
          ClockTime::From(Remaining() + Duration::Picos(999))};
}

Error ClockTimer::Set(const TimerSetting& setting, bool absolute, CoreId core) {
  if (!setting.value.is_valid() || !setting.interval.is_valid()) {
    return Error::kInvalid;
  }
  Forget();
  aim_.reset();
  set_for_date_ = absolute;
  const Duration value = setting.value.length();
  if (value.is_zero()) {
    Disarm();
  } else {
    Arm(absolute ? clock_.OnBase(setting.value) : clock_.ReadBase() + value,
        setting.interval.length(), core);
  }
  return Error::kNone;
}

}  // namespace rtshim
