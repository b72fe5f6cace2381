// A processor core's use of time. At any instant it runs a thread's work, is
// stalled by an interrupt or the OS, or is idle. Stalls queue up behind each
// other, and a thread's work goes on when the last one is over.

#ifndef RTSHIM_HAL_CORE_CORE_H_
#define RTSHIM_HAL_CORE_CORE_H_

#include <algorithm>

#include "base/time.h"

namespace rtshim {

using CoreId = int;
inline constexpr CoreId kNoCore = -1;

class Core {
 public:
  // The instant from which work that has not been counted yet proceeds.
  Time free_at() const { return free_at_; }

  Duration work_time() const { return work_time_; }
  Duration stall_time(Time now) const {
    return stall_time_ - std::clamp(free_at_ - now, Duration(), stall_time_);
  }

  // Counts and returns the work done since the last call.
  Duration WorkUntil(Time now) {
    if (now <= free_at_) return Duration();
    const Duration done = now - free_at_;
    free_at_ = now;
    work_time_ += done;
    return done;
  }

  void IdleUntil(Time time) { free_at_ = std::max(free_at_, time); }

  // Work up to `now` must have been counted.
  void Stall(Time now, Duration length) {
    free_at_ = std::max(free_at_, now) + length;
    stall_time_ += length;
  }

 private:
  Time free_at_;
  Duration work_time_;
  Duration stall_time_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CORE_CORE_H_
