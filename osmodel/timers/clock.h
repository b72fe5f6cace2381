// Linux's clocks, on virtual time.
//
// Every run starts at the same reading of each clock.

#ifndef RTSHIM_OSMODEL_TIMERS_CLOCK_H_
#define RTSHIM_OSMODEL_TIMERS_CLOCK_H_

#include <cstdint>
#include <vector>

#include "base/time.h"
#include "osmodel/process/error.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/sched/task.h"
#include "osmodel/timers/clock_time.h"
#include "osmodel/timers/interval_timer.h"

namespace rtshim {

class CalendarObserver {
 public:
  // The calendar was set forward by `jump`.
  virtual void CalendarJumped(Duration jump) = 0;

 protected:
  ~CalendarObserver() = default;
};

// The date, which all processes share and any may set.
class Calendar {
 public:
  // `start_date` is in seconds since 1970.
  Calendar(Dispatcher& dispatcher, int64_t start_date)
      : dispatcher_(dispatcher), offset_ns_(start_date * kNanosPerSecond) {}

  // The date at the start of virtual time.
  int64_t offset_ns() const { return offset_ns_; }
  std::vector<CalendarObserver*>& observers() { return observers_; }

  // Also moves every wait and timer that ends at a date.
  Error Set(ClockTime date);

 private:
  Dispatcher& dispatcher_;
  int64_t offset_ns_;
  std::vector<CalendarObserver*> observers_;
};

class Clock {
 public:
  static Clock Monotonic(Dispatcher& dispatcher) {
    // As on a machine that has been up for a while: programs subtract from it.
    return {dispatcher, {}, 1000 * kNanosPerSecond, nullptr};
  }
  static Clock OfDate(Dispatcher& dispatcher, Calendar& calendar) {
    return {dispatcher, {}, 0, &calendar};
  }
  // It does not count the first `before`.
  static Clock OfCpuTime(Dispatcher& dispatcher, TimerBase base,
                         Duration before = Duration()) {
    return {dispatcher, base, -before.nanos(), nullptr};
  }

  Dispatcher& dispatcher() const { return *dispatcher_; }
  const TimerBase& base() const { return base_; }
  Calendar* calendar() const { return calendar_; }  // Null unless it is that.
  bool counts_cpu_time() const {
    return base_.kind != TimerBase::Kind::kElapsed;
  }

  Duration ReadBase() const { return base_.Read(*dispatcher_); }
  // What it read `lag` ago.
  ClockTime Read(Duration lag = {}) const {
    return ClockTime::FromNanos(offset_ns() + (ReadBase() - lag).nanos());
  }
  // What the base reads when this clock reads `time`.
  Duration OnBase(ClockTime time) const;
  // For a clock of elapsed time.
  Timeout TimeoutAt(ClockTime time) const {
    return {Time() + OnBase(time), calendar_ != nullptr};
  }

 private:
  Clock(Dispatcher& dispatcher, TimerBase base, int64_t offset_ns,
        Calendar* calendar)
      : dispatcher_(&dispatcher),
        base_(base),
        offset_ns_(offset_ns),
        calendar_(calendar) {}

  // What the clock reads when its base reads zero.
  int64_t offset_ns() const {
    return calendar_ != nullptr ? calendar_->offset_ns() : offset_ns_;
  }

  Dispatcher* dispatcher_;
  TimerBase base_;
  int64_t offset_ns_;
  Calendar* calendar_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TIMERS_CLOCK_H_
