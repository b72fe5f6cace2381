// Sleeps. They also mark the jobs of a periodic thread (see periodic.h).

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <optional>

#include "shim/simulation/clocks.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/periodic.h"
#include "shim/simulation/waiting.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/time.h"

namespace rtshim {
namespace {

class CpuAlarm final : public IntervalTimer {
 public:
  CpuAlarm(Thread& sleeper, TimerBase base)
      : IntervalTimer(TheKernel(), base), sleeper_(sleeper) {}

 private:
  void Expired() override {
    if (sleeper_.state == TaskState::kBlocked) {
      TheKernel().Wake(sleeper_, WakeReason::kTimedOut, core());
    }
  }

  Thread& sleeper_;
};

// Suspends until `clock` has `end` on its base. If `releases`, a job begins.
WakeReason SleepOnce(Thread& self, const Clock& clock, Duration end,
                     bool releases) {
  Kernel& kernel = TheKernel();
  const bool passed = end <= clock.base.Read(kernel);
  if (passed) {
    Charge(self, Costs().system_call);
    NotePoll(self);
  } else {
    Stall(self, Costs().sleep_enter);
  }
  const Duration slack =
      self.parameters.policy == Policy::kOther ? self.timer_slack : Duration();
  const Timeout timeout{Time() + end, clock.calendar};
  WakeReason reason = WakeReason::kTimedOut;
  if (releases && (passed || slack.is_zero())) {
    self.job_boundary = JobBoundary::kAbsoluteSleep;
    kernel.AwaitRelease(self, timeout);
    if (self.state != TaskState::kRunning) Await(self);
    reason = self.wake_reason;
  } else if (!passed && clock.counts_cpu_time()) {
    CpuAlarm alarm(self, clock.base);
    alarm.Arm(end, Duration(), self.core);
    reason = Suspend(self, {});
  } else if (!passed) {
    const Time finish = kernel.now();
    reason = Suspend(self, {.timeout = {timeout.time + slack, clock.calendar}});
    if (releases && reason == WakeReason::kTimedOut) {
      self.job_boundary = JobBoundary::kAbsoluteSleep;
      kernel.BeginJob(self, finish, timeout.time);
      if (self.state != TaskState::kRunning) Await(self);
    }
  }
  if (!passed) Charge(self, Costs().sleep_exit);
  return reason;
}

int64_t CheckClock(clockid_t id, const std::optional<Clock>& clock,
                   const Thread& self) {
  if (!clock.has_value() || clock->base.task == &self) return -EINVAL;
  const bool cannot = id == CLOCK_MONOTONIC_RAW ||
                      id == CLOCK_MONOTONIC_COARSE ||
                      id == CLOCK_REALTIME_COARSE;
  return cannot ? -EOPNOTSUPP : 0;
}

}  // namespace

int64_t Sleep(Thread& self, clockid_t id, int flags, const timespec* time,
              timespec* remaining, bool cancellable) {
  if (cancellable && IsCancelled(self)) ActOnCancellation(self);
  std::optional<Clock> clock = Clock::Of(id, self);
  if (const int64_t error = CheckClock(id, clock, self)) return error;
  if (time == nullptr) return -EFAULT;
  const timespec asked = *time;
  if (!IsValid(asked)) return -EINVAL;

  Kernel& kernel = TheKernel();
  const bool absolute = (flags & TIMER_ABSTIME) != 0;
  const bool elapses = !clock->counts_cpu_time();
  if (!absolute) clock->calendar = false;
  const Duration start = clock->base.Read(kernel);
  const Time aim = !absolute && elapses
                       ? AimOfRelativeSleep(self, ToDuration(asked))
                       : Time::Never();
  for (;;) {
    const Duration end =
        absolute ? clock->OnBase(asked) : start + ToDuration(asked);
    // A date before the run began releases nothing.
    const bool releases = absolute && elapses && end >= Duration() &&
                          !end.is_infinite() &&
                          self.job_boundary <= JobBoundary::kAbsoluteSleep;
    self.in_cancellable_wait = cancellable;
    const Waited waited = Interpret(
        self, self.interrupted ? WakeReason::kInterrupted
                               : SleepOnce(self, *clock, end, releases));
    if (waited == Waited::kTimedOut) break;
    if (waited == Waited::kCancelled) ActOnCancellation(self);
    if (waited != Waited::kSignalled) continue;
    if (!absolute && remaining != nullptr) {
      const timespec slept = ToTimespec(clock->base.Read(kernel) - start);
      const bool borrow = slept.tv_nsec > asked.tv_nsec;
      *remaining = {
          asked.tv_sec - slept.tv_sec - (borrow ? 1 : 0),
          asked.tv_nsec - slept.tv_nsec + (borrow ? kNanosPerSecond : 0)};
      if (remaining->tv_sec < 0) *remaining = {};
    }
    return -EINTR;
  }
  if (!aim.is_never()) {
    BeginJobAt(self, JobBoundary::kRelativeSleep, aim, self.relative_gap);
  }
  return 0;
}

SYSTEM_CALL(nanosleep, const timespec* length, timespec* remaining) {
  return Sleep(self, CLOCK_MONOTONIC, 0, length, remaining, false);
}

SYSTEM_CALL(clock_nanosleep, clockid_t id, int flags, const timespec* time,
            timespec* remaining) {
  return Sleep(self, id, flags, time, remaining, false);
}

}  // namespace rtshim
