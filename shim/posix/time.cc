// Clocks, which libc would read from the host without a system call, and the
// commonest sleeps, which save the cost of a trap.

#include <sys/time.h>
#include <sys/timeb.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <ctime>
#include <optional>

#include "base/host/call.h"
#include "base/host/probe.h"
#include "osmodel/timers/sleep.h"
#include "shim/linux/clocks.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

timespec ToTimespec(ClockTime time) { return {time.seconds, time.nanos}; }

[[gnu::always_inline]] inline timespec ReadCalendar() {
  if (InProgram()) {
    const Call call;
    return ToTimespec(ReadClock(call.self, call.self.kernel().CalendarClock()));
  }
  timespec now{};
  NEXT(clock_gettime)(CLOCK_REALTIME, &now);
  return now;
}

int64_t SleepCancellably(Caller& self, clockid_t clock, int flags,
                         const timespec* time, timespec* remaining) {
  std::optional<ClockTime> left;
  const int64_t result = SleepOn(self, clock, flags, FromTimespec(time),
                                 /*cancellable=*/true, left);
  if (left && remaining != nullptr) *remaining = ToTimespec(*left);
  return result;
}

}  // namespace

extern "C" {

// libc declares of several pointers here that they are not null, yet allows it.

int clock_gettime(clockid_t clock, timespec* time) noexcept {
  if (!InProgram()) return NEXT(clock_gettime)(clock, time);
  const Call call;
  // The vDSO leaves the CPU clocks of a given id to the kernel, which checks.
  if (host::ToRegister(time) == 0 ||
      (clock < 0 && !host::CanWrite(time, sizeof(*time)))) {
    return call.Errno(ErrorOfBadPlace(call.self, clock));
  }
  ClockTime now;
  const int64_t error = ReadClockOf(call.self, clock, now);
  if (error == 0) *time = ToTimespec(now);
  return call.Errno(error);
}

int clock_getres(clockid_t clock, timespec* resolution) noexcept {
  const Call call;
  ClockTime step;
  const int64_t error = ReadResolution(call.self, clock, step);
  if (error == 0 && resolution != nullptr) *resolution = ToTimespec(step);
  return call.Errno(error);
}

int gettimeofday(timeval* time, void* zone) noexcept {
  const timespec now = ReadCalendar();
  if (host::ToRegister(time) != 0) *time = {now.tv_sec, now.tv_nsec / 1000};
  if (zone != nullptr) *static_cast<struct timezone*>(zone) = {};
  return 0;
}

time_t time(time_t* result) noexcept {
  const time_t now = ReadCalendar().tv_sec;
  if (result != nullptr) *result = now;
  return now;
}

int timespec_get(timespec* time, int base) noexcept {
  if (base != TIME_UTC) return 0;
  *time = ReadCalendar();
  return base;
}

int ftime(timeb* time) {
  const timespec now = ReadCalendar();
  *time = {now.tv_sec, static_cast<uint16_t>(now.tv_nsec / 1'000'000), 0, 0};
  return 0;
}

int nanosleep(const timespec* length, timespec* remaining) {
  const Call call;
  return call.Errno(
      SleepCancellably(call.self, CLOCK_MONOTONIC, 0, length, remaining));
}

int clock_nanosleep(clockid_t clock, int flags, const timespec* time,
                    timespec* remaining) {
  return static_cast<int>(
      -SleepCancellably(Call().self, clock, flags, time, remaining));
}

int usleep(useconds_t micros) {
  const timespec length =
      ToTimespec(ClockTime::FromNanos(int64_t{micros} * 1000));
  const Call call;
  return call.Errno(
      SleepCancellably(call.self, CLOCK_MONOTONIC, 0, &length, nullptr));
}

}  // extern "C"

}  // namespace rtshim
