// Reading and setting clocks, sleeps, and the other calls that tell the time.

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <ctime>
#include <optional>

#include "osmodel/timers/sleep.h"
#include "shim/linux/clocks.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

constexpr int64_t kNanosPerClockTick = 10'000'000;

int64_t SetCalendar(GuestThread& self, ClockTime date) {
  const Error error = self.kernel().calendar().Set(date);
  return error == Error::kNone ? self.AfterHostCall(0) : ToResult(error);
}

ClockTime ReadCalendar(GuestThread& self) {
  return ReadClock(self, self.kernel().CalendarClock());
}

int64_t ReadAdjustment(GuestThread& self, GuestPtr<timex> place) {
  const unsigned modes = self.Read(place).modes;
  if (modes != 0 && modes != ADJ_OFFSET_SS_READ) {
    self.simulation().Warn(
        "the virtual clock cannot be slewed (EPERM); use clock_settime");
    return -EPERM;
  }
  timex adjustment{};
  adjustment.time = ToTimeval(self.kernel().CalendarClock().Read());
  adjustment.tick = kNanosPerClockTick / 1000;
  self.Write(place, adjustment);
  return self.AfterHostCall(TIME_OK);
}

int64_t ClockTicks(ClockTime time) {
  return time.length().nanos() / kNanosPerClockTick;
}

int64_t SleepCall(GuestThread& self, clockid_t id, int flags,
                  GuestPtr<ClockTime> time, GuestPtr<ClockTime> remaining) {
  std::optional<ClockTime> left;
  const int64_t result = SleepOn(self, id, flags, self.ReadIfGiven(time),
                                 /*cancellable=*/false, left);
  if (left) self.WriteIfWanted(remaining, *left);
  return result;
}

}  // namespace

SYSTEM_CALL(clock_gettime, clockid_t id, GuestPtr<ClockTime> place) {
  if (!self.abi().CanWrite(place)) return ErrorOfBadPlace(self, id);
  ClockTime time;
  const int64_t error = ReadClockOf(self, id, time);
  if (error == 0) self.Write(place, time);
  return error;
}

SYSTEM_CALL(clock_getres, clockid_t id, GuestPtr<ClockTime> place) {
  ClockTime resolution;
  const int64_t error = ReadResolution(self, id, resolution);
  if (error == 0) self.WriteIfWanted(place, resolution);
  return error;
}

SYSTEM_CALL(clock_settime, clockid_t id, GuestPtr<ClockTime> time) {
  if (id < 0 && ClockOf(self, id)) return -EPERM;
  if (id != CLOCK_REALTIME) return -EINVAL;
  return time ? SetCalendar(self, self.Read(time)) : -EFAULT;
}

SYSTEM_CALL(gettimeofday, GuestPtr<timeval> time,
            GuestPtr<struct timezone> zone) {
  self.WriteIfWanted(time, ToTimeval(ReadCalendar(self)));
  self.WriteIfWanted(zone, {});
  return 0;
}

SYSTEM_CALL(settimeofday, GuestPtr<timeval> time) {
  return time ? SetCalendar(self, ToClockTime(self.Read(time))) : 0;
}

SYSTEM_CALL(time, GuestPtr<GuestWord> place) {
  const int64_t seconds = ReadCalendar(self).seconds;
  self.WriteIfWanted(place, {static_cast<uint64_t>(seconds)});
  return seconds;
}

SYSTEM_CALL(adjtimex, GuestPtr<timex> adjustment) {
  return ReadAdjustment(self, adjustment);
}

SYSTEM_CALL(clock_adjtime, clockid_t id, GuestPtr<timex> adjustment) {
  return id == CLOCK_REALTIME ? ReadAdjustment(self, adjustment) : -EOPNOTSUPP;
}

SYSTEM_CALL(nanosleep, GuestPtr<ClockTime> length,
            GuestPtr<ClockTime> remaining) {
  return SleepCall(self, CLOCK_MONOTONIC, 0, length, remaining);
}

SYSTEM_CALL(clock_nanosleep, clockid_t id, int flags, GuestPtr<ClockTime> time,
            GuestPtr<ClockTime> remaining) {
  return SleepCall(self, id, flags, time, remaining);
}

SYSTEM_CALL(times, GuestPtr<tms> used) {
  if (used)
    self.Write(used, {ClockTicks(self.process().CpuClock().Read()), 0, 0, 0});
  return ClockTicks(ReadClock(self, self.kernel().MonotonicClock()));
}

SYSTEM_CALL(getrusage, int who, GuestPtr<rusage> place) {
  if (who != RUSAGE_SELF && who != RUSAGE_THREAD && who != RUSAGE_CHILDREN) {
    return -EINVAL;
  }
  if (!place) return -EFAULT;
  rusage usage{};
  if (who != RUSAGE_CHILDREN) {
    const clockid_t clock =
        who == RUSAGE_SELF ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_THREAD_CPUTIME_ID;
    usage.ru_utime = ToTimeval(ClockOf(self, clock)->Read());
    const auto count = [&](const Thread& thread) {
      usage.ru_nvcsw += thread.statistics.waits;
      usage.ru_nivcsw += thread.statistics.preemptions;
    };
    if (who == RUSAGE_THREAD) {
      count(self.thread());
    } else {
      std::ranges::for_each(self.process().threads(), count);
    }
    self.PayForSystemCall();
    self.NotePoll();
  }
  self.Write(place, usage);
  return 0;
}

SYSTEM_CALL(sysinfo, GuestPtr<SystemInfo> place) {
  if (const int64_t error = self.PassToHost()) return error;
  // What changes from run to run.
  SystemInfo info = self.Read(place);
  info.uptime = self.kernel().MonotonicClock().Read().seconds;
  info.loads = {};
  info.processes = self.kernel().live_tasks();
  self.Write(place, info);
  return 0;
}

}  // namespace rtshim
