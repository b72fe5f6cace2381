#include "base/host/clock.h"

#include <dlfcn.h>

#include <ctime>

#include "base/host/call.h"

namespace rtshim::host {
namespace {

int64_t ToNanos(const timespec& time) {
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

int (*libc_clock_gettime)(clockid_t, timespec*) = nullptr;

}  // namespace

int64_t MonotonicNanos() {
  if (libc_clock_gettime == nullptr) {
    libc_clock_gettime = reinterpret_cast<decltype(libc_clock_gettime)>(
        dlsym(RTLD_NEXT, "clock_gettime"));
  }
  timespec time{};
  libc_clock_gettime(CLOCK_MONOTONIC, &time);
  return ToNanos(time);
}

int64_t CpuNanos() {
  timespec time{};
  Call(SYS_clock_gettime, CLOCK_THREAD_CPUTIME_ID, &time);
  return ToNanos(time);
}

}  // namespace rtshim::host
