// Clocks, which libc would read from the host without a system call, and the
// commonest sleeps, which save the cost of a trap.

#include "shim/linux/time.h"

#include <sys/time.h>
#include <sys/timeb.h>
#include <unistd.h>

#include <ctime>

#include "shim/posix/entry.h"

namespace rtshim {
namespace {

[[gnu::always_inline]] inline timespec ReadCalendar() {
  timespec now{};
  if (InProgram()) {
    ReadClock(Call().self, CLOCK_REALTIME, &now);
  } else {
    NEXT(clock_gettime)(CLOCK_REALTIME, &now);
  }
  return now;
}

}  // namespace

extern "C" {

int clock_gettime(clockid_t clock, timespec* time) noexcept {
  if (!InProgram()) return NEXT(clock_gettime)(clock, time);
  Call call;
  return call.Errno(ReadClock(call.self, clock, time));
}

int clock_getres(clockid_t clock, timespec* resolution) noexcept {
  Call call;
  return call.Errno(ClockResolution(call.self, clock, resolution));
}

// libc declares that `time` is not null, yet allows it.
int gettimeofday(timeval* time, void* zone) noexcept {
  const timeval now = ToTimeval(ReadCalendar());
  if (host::ToRegister(time) != 0) *time = now;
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
  Call call;
  return call.Errno(Sleep(call.self, CLOCK_MONOTONIC, 0, length, remaining,
                          /*cancellable=*/true));
}

int clock_nanosleep(clockid_t clock, int flags, const timespec* time,
                    timespec* remaining) {
  return static_cast<int>(
      -Sleep(Call().self, clock, flags, time, remaining, /*cancellable=*/true));
}

int usleep(useconds_t micros) {
  const timespec length = ToTimespec(Duration::Micros(micros));
  Call call;
  return call.Errno(Sleep(call.self, CLOCK_MONOTONIC, 0, &length, nullptr,
                          /*cancellable=*/true));
}

}  // extern "C"

}  // namespace rtshim
