// Linux's clocks, on virtual time.
//
// Every run starts at the same reading of each clock.

#ifndef RTSHIM_SHIM_SIMULATION_CLOCKS_H_
#define RTSHIM_SHIM_SIMULATION_CLOCKS_H_

#include <sys/time.h>

#include <cstdint>
#include <ctime>
#include <optional>

#include "base/time.h"
#include "osmodel/timers/interval_timer.h"
#include "osmodel/sched/task.h"
#include "shim/native/native_thread.h"

namespace rtshim {

inline constexpr int64_t kNanosPerSecond = 1'000'000'000;

inline bool IsNormal(const timespec& time) {
  return time.tv_nsec >= 0 && time.tv_nsec < kNanosPerSecond;
}
inline bool IsValid(const timespec& time) {
  return time.tv_sec >= 0 && IsNormal(time);
}
inline Duration ToDuration(const timespec& time) {
  return Duration::Seconds(time.tv_sec) + Duration::Nanos(time.tv_nsec);
}
inline timespec ToTimespec(const timeval& time) {
  return {time.tv_sec, time.tv_usec * 1000};
}
inline timespec ToTimespec(int64_t nanos) {
  return {nanos / kNanosPerSecond, nanos % kNanosPerSecond};
}
inline timespec ToTimespec(Duration length) {
  return ToTimespec(length.nanos());
}
inline timeval ToTimeval(const timespec& time) {
  return {time.tv_sec, time.tv_nsec / 1000};
}

struct Clock {
  // Empty if `id` is no clock of this process.
  static std::optional<Clock> Of(clockid_t id, const Thread& self);
  static Clock Monotonic() { return {}; }
  static Clock Calendar() { return {.base = {}, .calendar = true}; }

  bool counts_cpu_time() const {
    return base.kind != TimerBase::Kind::kElapsed;
  }
  timespec Read() const;
  // What `base` reads when this clock reads `time`.
  Duration OnBase(const timespec& time) const;
  // For a clock of elapsed time.
  Timeout TimeoutAt(const timespec& time) const {
    return {Time() + OnBase(time), calendar};
  }

  TimerBase base{};
  bool calendar = false;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_CLOCKS_H_
