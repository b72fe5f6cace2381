#include "shim/simulation/clocks.h"

#include <cstdint>
#include <optional>

#include "shim/simulation/process.h"

namespace rtshim {
namespace {

// As on a machine that has been up for a while: programs subtract from it.
constexpr int64_t kMonotonicStartNs = 1000 * kNanosPerSecond;

// What the clock reads when its base reads zero.
int64_t OffsetNanos(const Clock& clock) {
  if (clock.base.kind == TimerBase::Kind::kElapsed) {
    return clock.calendar ? TheProcess().calendar_offset_ns : kMonotonicStartNs;
  }
  return clock.base.kind == TimerBase::Kind::kProcessCpu
             ? -TheProcess().inherited_cpu_time.nanos()
             : 0;
}

// A negative id holds the complement of a pid or tid, above three bits.
std::optional<Clock> CpuClock(clockid_t id, const Thread& self) {
  const int owner = ~(id >> 3);
  if ((id & 3) == 3) return std::nullopt;
  if ((id & 4) == 0) {
    if (owner != 0 && owner != TheProcess().pid) return std::nullopt;
    return Clock{.base = {.kind = TimerBase::Kind::kProcessCpu}};
  }
  const Thread* thread = owner == 0 ? &self : TheProcess().ThreadByTid(owner);
  if (thread == nullptr || thread->state == TaskState::kExited) {
    return std::nullopt;
  }
  return Clock{.base = {.kind = TimerBase::Kind::kTaskCpu, .task = thread}};
}

}  // namespace

std::optional<Clock> Clock::Of(clockid_t id, const Thread& self) {
  switch (id) {
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME:
    case CLOCK_BOOTTIME_ALARM:
      return Monotonic();
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_REALTIME_ALARM:
    case CLOCK_TAI:
      return Calendar();
    case CLOCK_PROCESS_CPUTIME_ID:
      return Clock{.base = {.kind = TimerBase::Kind::kProcessCpu}};
    case CLOCK_THREAD_CPUTIME_ID:
      return Clock{.base = {.kind = TimerBase::Kind::kTaskCpu, .task = &self}};
    default:
      return id < 0 ? CpuClock(id, self) : std::nullopt;
  }
}

timespec Clock::Read() const {
  return ToTimespec(OffsetNanos(*this) + base.Read(TheKernel()).nanos());
}

Duration Clock::OnBase(const timespec& time) const {
  const timespec offset = ToTimespec(OffsetNanos(*this));
  if (time.tv_sec < offset.tv_sec - 1'000'000) {
    return Duration::Seconds(-1'000'000);
  }
  const Duration seconds = Duration::Seconds(time.tv_sec - offset.tv_sec);
  return seconds.is_infinite()
             ? seconds
             : seconds + Duration::Nanos(time.tv_nsec - offset.tv_nsec);
}

}  // namespace rtshim
