// periodic WAY: twenty jobs of 3 ms every 10 ms, released in the named way. The
// tenth takes 12 ms.

#include <poll.h>
#include <rtshim/rtshim.h>
#include <sys/timerfd.h>

#include <chrono>
#include <functional>
#include <string>
#include <thread>

#include "apps/common/realtime.h"

namespace {

constexpr int64_t kPeriod = 10 * MILLISECOND;

std::function<void(int)> WaitOf(const std::string& way) {
  const int64_t start = Now() + kPeriod;
  if (way == "absolute")
    return [=](int job) { SleepUntil(start + job * kPeriod); };
  if (way == "sleep_until") {
    return [=](int job) {
      std::this_thread::sleep_until(std::chrono::steady_clock::time_point(
          std::chrono::nanoseconds(start + job * kPeriod)));
    };
  }
  if (way == "signal") {
    const sigset_t set = BlockSignal(SIGRTMIN);
    StartTimer(SIGRTMIN, start, kPeriod);
    return [=](int) { sigwaitinfo(&set, nullptr); };
  }
  if (way == "marks") {
    return [](int) {
      rtshim_job_end();
      usleep(1000);
      rtshim_job_begin(kPeriod);
    };
  }
  const int fd = timerfd_create(CLOCK_MONOTONIC, 0);
  const itimerspec times = {ToTimespec(kPeriod), ToTimespec(kPeriod)};
  timerfd_settime(fd, 0, &times, nullptr);
  return [fd, polls = way == "poll"](int) {
    pollfd file = {fd, POLLIN, 0};
    uint64_t count = 0;
    if (polls) poll(&file, 1, -1);
    if (read(fd, &count, sizeof count) < 0) abort();
  };
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const std::function<void(int)> wait = WaitOf(argv[1]);
  for (int job = 0; job < 20; ++job) {
    wait(job);
    rtshim_region_begin("work");
    rtshim_consume_ns((job == 9 ? 12 : 3) * MILLISECOND);
    rtshim_region_end();
  }
  wait(20);
}
