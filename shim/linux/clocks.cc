#include "shim/linux/clocks.h"

#include <cerrno>

#include "base/host/call.h"
#include "osmodel/timers/sleep.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

Clock CpuClockOf(const Caller& self, const Thread& thread) {
  return Clock::OfCpuTime(self.kernel(), {TimerBase::Kind::kTaskCpu, &thread});
}

// A negative id holds the complement of a pid or tid, above three bits.
std::optional<Clock> DecodeCpuClock(const Caller& self, clockid_t id) {
  const int owner = ~(id >> 3);
  if ((id & 3) == 3) return std::nullopt;
  if ((id & 4) == 0) {
    if (owner != 0 && owner != self.process().pid()) return std::nullopt;
    return self.process().CpuClock();
  }
  const Thread* thread =
      owner == 0 ? &self.thread() : self.process().ThreadByTid(owner);
  if (thread == nullptr || !thread->is_alive()) return std::nullopt;
  return CpuClockOf(self, *thread);
}

// The CPU clock of another process is the host's.
int64_t AskHost(int64_t call, clockid_t id, ClockTime& answer) {
  if (id >= 0 || (id & 4) != 0) return -EINVAL;
  timespec time{};
  const int64_t error = host::Call(call, id, &time);
  answer = {time.tv_sec, time.tv_nsec};
  return error;
}

}  // namespace

std::optional<Clock> ClockOf(const Caller& self, clockid_t id) {
  switch (id) {
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME:
    case CLOCK_BOOTTIME_ALARM:
      return self.kernel().MonotonicClock();
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_REALTIME_ALARM:
    case CLOCK_TAI:
      return self.kernel().CalendarClock();
    case CLOCK_PROCESS_CPUTIME_ID:
      return self.process().CpuClock();
    case CLOCK_THREAD_CPUTIME_ID:
      return CpuClockOf(self, self.thread());
    default:
      return id < 0 ? DecodeCpuClock(self, id) : std::nullopt;
  }
}

int64_t ErrorOfBadPlace(const Caller& self, clockid_t id) {
  ClockTime unused;
  const bool exists =
      ClockOf(self, id) || AskHost(SYS_clock_gettime, id, unused) == 0;
  return exists ? -EFAULT : -EINVAL;
}

int64_t ReadClockOf(Caller& self, clockid_t id, ClockTime& time) {
  const std::optional<Clock> clock = ClockOf(self, id);
  if (!clock) return AskHost(SYS_clock_gettime, id, time);
  time = ReadClock(self, *clock);
  return 0;
}

int64_t ReadResolution(Caller& self, clockid_t id, ClockTime& resolution) {
  if (!ClockOf(self, id)) return AskHost(SYS_clock_getres, id, resolution);
  resolution = {0, 1};
  return 0;
}

int64_t SleepOn(Caller& self, clockid_t id, int flags,
                std::optional<ClockTime> time, bool cancellable,
                std::optional<ClockTime>& remaining) {
  if (cancellable) self.TestForCancellation();
  const std::optional<Clock> clock = ClockOf(self, id);
  if (!clock || clock->base().task == &self.thread()) return -EINVAL;
  if (id == CLOCK_MONOTONIC_RAW || id == CLOCK_MONOTONIC_COARSE ||
      id == CLOCK_REALTIME_COARSE) {
    return -EOPNOTSUPP;
  }
  if (!time) return -EFAULT;
  const bool absolute = (flags & TIMER_ABSTIME) != 0;
  ClockTime left;
  const Error error = Sleep(self, *clock, {*time, absolute, cancellable}, left);
  if (error == Error::kInterrupted && !absolute) remaining = left;
  return ToResult(error);
}

}  // namespace rtshim
