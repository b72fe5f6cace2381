// How many times longer a thread's own work takes than it was counted.

#ifndef RTSHIM_TARGET_WORK_FACTOR_H_
#define RTSHIM_TARGET_WORK_FACTOR_H_

#include <algorithm>
#include <cstdint>

#include "base/time.h"

namespace rtshim {

class WorkFactor {
 public:
  static constexpr double kLeast = 0.001;
  static constexpr double kMost = 1'000'000;

  WorkFactor() = default;
  explicit WorkFactor(double value)
      : value_(std::clamp(value, kLeast, kMost)), scales_(value_ != 1) {}

  double value() const { return value_; }
  // Hot paths ask only this, and leave their figures as they are without it.
  bool scales() const { return scales_; }

  // The time that `work` takes. Some work never takes none.
  Duration Grown(Duration work) const {
    if (!scales_ || work <= Duration()) [[likely]]
      return work;
    return std::max(Truncated(static_cast<double>(work.picos()) * value_ + 0.5),
                    Duration::Picos(1));
  }
  // The work that fits into `span`, or less.
  Duration WorkWithin(Duration span) const {
    if (!scales_ || span <= Duration()) [[likely]]
      return span;
    return Truncated(static_cast<double>(span.picos()) / value_);
  }

  bool operator==(const WorkFactor&) const = default;

 private:
  static Duration Truncated(double picos) {
    return picos < 0x1p63 ? Duration::Picos(static_cast<int64_t>(picos))
                          : Duration::Infinite();
  }

  double value_ = 1;
  bool scales_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_TARGET_WORK_FACTOR_H_
