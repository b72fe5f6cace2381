// Reading and setting clocks, and the other calls that tell the time.

#include "shim/simulation/clocks.h"

#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <sys/times.h>
#include <sys/timex.h>

#include <cstdint>
#include <ctime>
#include <optional>

#include "shim/simulation/ending.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/time.h"
#include "shim/linux/timers.h"

namespace rtshim {
namespace {

constexpr int64_t kNanosPerClockTick = 10'000'000;
// Linux's limit, which leaves room for 30 years of uptime.
constexpr int64_t kLatestDate = 8'277'292'036;

// The CPU clock of another process is the host's.
bool IsForeignClock(clockid_t id) { return id < 0 && (id & 4) == 0; }

int64_t SetCalendar(Thread& self, const timespec& time) {
  if (!IsValid(time) || time.tv_sec >= kLatestDate) return -EINVAL;
  Process& process = TheProcess();
  const int64_t offset = time.tv_sec * kNanosPerSecond + time.tv_nsec -
                         process.kernel.now().since_start().nanos();
  const Duration jump = Duration::Nanos(offset - process.calendar_offset_ns);
  process.calendar_offset_ns = offset;
  process.kernel.CalendarJumped(jump);
  ClockTimer::CalendarJumped(jump);
  return AfterHostCall(self, 0);
}

int64_t ReadAdjustment(Thread& self, timex* adjustment) {
  if (adjustment->modes != 0 && adjustment->modes != ADJ_OFFSET_SS_READ) {
    WarnOnce("the virtual clock cannot be slewed (EPERM); use clock_settime");
    return -EPERM;
  }
  *adjustment = {};
  adjustment->time = ToTimeval(Clock::Calendar().Read());
  adjustment->tick = kNanosPerClockTick / 1000;
  return AfterHostCall(self, TIME_OK);
}

timespec ProcessCpuTime() {
  return Clock{.base = {.kind = TimerBase::Kind::kProcessCpu}}.Read();
}

int64_t ClockTicks(const timespec& time) {
  return ToDuration(time).nanos() / kNanosPerClockTick;
}

}  // namespace

int64_t ReadClock(Thread& self, clockid_t id, timespec* time) {
  const std::optional<Clock> clock = Clock::Of(id, self);
  if (!clock.has_value()) {
    return IsForeignClock(id) ? host::Call(SYS_clock_gettime, id, time)
                              : -EINVAL;
  }
  if (time == nullptr) return -EFAULT;
  *time = clock->Read();
  self.clock_read_at =
      Time() + Duration::Nanos(TheKernel().now().since_start().nanos());
  self.clock_read_entry = self.entries;
  Charge(self, Costs().clock_read);
  if (clock->counts_cpu_time()) Charge(self, Costs().system_call);
  NotePoll(self);
  return 0;
}

int64_t ClockResolution(Thread& self, clockid_t id, timespec* resolution) {
  if (!Clock::Of(id, self).has_value()) {
    return IsForeignClock(id) ? host::Call(SYS_clock_getres, id, resolution)
                              : -EINVAL;
  }
  if (resolution != nullptr) *resolution = {0, 1};
  return 0;
}

SYSTEM_CALL(clock_gettime, clockid_t id, timespec* time) {
  return ReadClock(self, id, time);
}

SYSTEM_CALL(clock_getres, clockid_t id, timespec* resolution) {
  return ClockResolution(self, id, resolution);
}

SYSTEM_CALL(clock_settime, clockid_t id, const timespec* time) {
  if (id < 0 && Clock::Of(id, self).has_value()) return -EPERM;
  if (id != CLOCK_REALTIME) return -EINVAL;
  return time == nullptr ? -EFAULT : SetCalendar(self, *time);
}

SYSTEM_CALL(gettimeofday, timeval* time, struct timezone* zone) {
  timespec now{};
  ReadClock(self, CLOCK_REALTIME, &now);
  if (time != nullptr) *time = ToTimeval(now);
  if (zone != nullptr) *zone = {};
  return 0;
}

SYSTEM_CALL(settimeofday, const timeval* time) {
  return time == nullptr ? 0 : SetCalendar(self, ToTimespec(*time));
}

SYSTEM_CALL(time, time_t* seconds) {
  timespec now{};
  ReadClock(self, CLOCK_REALTIME, &now);
  if (seconds != nullptr) *seconds = now.tv_sec;
  return now.tv_sec;
}

SYSTEM_CALL(adjtimex, timex* adjustment) {
  return ReadAdjustment(self, adjustment);
}

SYSTEM_CALL(clock_adjtime, clockid_t id, timex* adjustment) {
  return id == CLOCK_REALTIME ? ReadAdjustment(self, adjustment) : -EOPNOTSUPP;
}

SYSTEM_CALL(times, tms* used) {
  if (used != nullptr) {
    *used = {};
    used->tms_utime = ClockTicks(ProcessCpuTime());
  }
  timespec now{};
  ReadClock(self, CLOCK_MONOTONIC, &now);
  return ClockTicks(now);
}

SYSTEM_CALL(getrusage, int who, rusage* usage) {
  if (who != RUSAGE_SELF && who != RUSAGE_THREAD && who != RUSAGE_CHILDREN) {
    return -EINVAL;
  }
  if (usage == nullptr) return -EFAULT;
  *usage = {};
  if (who == RUSAGE_CHILDREN) return 0;
  usage->ru_utime =
      ToTimeval(who == RUSAGE_SELF ? ProcessCpuTime()
                                   : ToTimespec(TheKernel().CpuTime(self)));
  const auto count = [&](const Thread& thread) {
    usage->ru_nvcsw += thread.statistics.waits;
    usage->ru_nivcsw += thread.statistics.preemptions;
  };
  if (who == RUSAGE_THREAD) {
    count(self);
  } else {
    for (const Thread& thread : TheProcess().threads) count(thread);
  }
  Charge(self, Costs().system_call);
  NotePoll(self);
  return 0;
}

SYSTEM_CALL(sysinfo, struct sysinfo* info) {
  const int64_t result = PassToHost(self);
  if (result != 0) return result;
  // What changes from run to run.
  info->uptime = Clock::Monotonic().Read().tv_sec;
  info->loads[0] = info->loads[1] = info->loads[2] = 0;
  info->procs = TheKernel().live_tasks();
  return 0;
}

}  // namespace rtshim
