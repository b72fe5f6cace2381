// How long a caller is willing to wait.

#ifndef RTSHIM_OSMODEL_SYNC_WAIT_LIMIT_H_
#define RTSHIM_OSMODEL_SYNC_WAIT_LIMIT_H_

#include <cstdint>
#include <optional>

#include "osmodel/process/kernel.h"
#include "osmodel/sched/task.h"
#include "osmodel/timers/clock_time.h"

namespace rtshim {

struct WaitLimit {
  enum class On : uint8_t { kCalendar, kMonotonic, kOtherClock };

  static WaitLimit NoWait() { return {.waits = false}; }

  bool has_valid_clock() const { return clock != On::kOtherClock; }
  bool is_valid() const {
    return has_valid_clock() && (!until || until->is_normal());
  }
  // To be asked again for each wait, since the calendar may have been set.
  Timeout timeout(Kernel& kernel) const {
    if (!until) return {};
    return (clock == On::kCalendar ? kernel.CalendarClock()
                                   : kernel.MonotonicClock())
        .TimeoutAt(*until);
  }

  bool waits = true;
  On clock = On::kCalendar;
  std::optional<ClockTime> until{};
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_WAIT_LIMIT_H_
