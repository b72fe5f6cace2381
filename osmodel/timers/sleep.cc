
#include "osmodel/timers/sleep.h"

#include "osmodel/jobs/job_boundaries.h"

namespace rtshim {
namespace {

class CpuAlarm final : public IntervalTimer {
 public:
  CpuAlarm(Caller& sleeper, TimerBase base)
      : IntervalTimer(sleeper.kernel(), base), sleeper_(sleeper) {}

 private:
  void Expired() override {
    if (sleeper_.thread().state == TaskState::kBlocked) {
      sleeper_.kernel().Wake(sleeper_.thread(), WakeReason::kTimedOut, core());
    }
  }

  Caller& sleeper_;
};

// Suspends until the base of `clock` reads `end.time`. If `releases`, a job
// begins then.
WakeReason SleepOnce(Caller& self, const Clock& clock, Timeout end,
                     bool releases) {
  Kernel& kernel = self.kernel();
  Thread& thread = self.thread();
  const bool passed = end.time.since_start() <= clock.ReadBase();
  if (passed) {
    self.PayForSystemCall();
    self.NotePoll();
  } else {
    self.PayBeforeSwitch(self.costs().sleep_enter);
  }
  const Duration slack = thread.parameters.policy == Policy::kOther
                             ? thread.timer_slack
                             : Duration();
  WakeReason reason = WakeReason::kTimedOut;
  if (releases && (passed || slack.is_zero())) {
    thread.job_pattern.boundary = JobBoundary::kAbsoluteSleep;
    kernel.AwaitRelease(thread, end);
    self.AwaitCore();
    reason = thread.wake_reason;
  } else if (!passed && clock.counts_cpu_time()) {
    CpuAlarm alarm(self, clock.base());
    alarm.Arm(end.time.since_start(), Duration(), self.core());
    reason = self.Suspend({});
  } else if (!passed) {
    const Time finish = kernel.now();
    reason = self.Suspend({.timeout = {end.time + slack, end.on_calendar}});
    if (releases && reason == WakeReason::kTimedOut) {
      thread.job_pattern.boundary = JobBoundary::kAbsoluteSleep;
      kernel.BeginJob(thread, finish, end.time);
      self.AwaitCore();
    }
  }
  if (!passed) self.PayOnReturn(self.costs().sleep_exit);
  return reason;
}

ClockTime Rest(ClockTime asked, ClockTime slept) {
  const bool borrow = slept.nanos > asked.nanos;
  const ClockTime rest{
      asked.seconds - slept.seconds - (borrow ? 1 : 0),
      asked.nanos - slept.nanos + (borrow ? kNanosPerSecond : 0)};
  return rest.seconds < 0 ? ClockTime() : rest;
}

}  // namespace

ClockTime ReadClock(Caller& self, const Clock& clock) {
  const ClockTime reading = clock.Read();
  NoteClockReading(self);
  self.PayOnReturn(self.costs().clock_read);
  if (clock.counts_cpu_time()) self.PayForSystemCall();
  self.NotePoll();
  return reading;
}

Error Sleep(Caller& self, const Clock& clock, const SleepRequest& request,
            ClockTime& remaining) {
  const auto [asked, absolute, cancellable] = request;
  if (!asked.is_valid()) return Error::kInvalid;
  Thread& thread = self.thread();
  const bool elapses = !clock.counts_cpu_time();
  const Duration start = clock.ReadBase();
  const Time aim = !absolute && elapses
                       ? AimOfRelativeSleep(self, asked.length())
                       : Time::Never();
  for (;;) {
    const Timeout end = absolute ? clock.TimeoutAt(asked)
                                 : Timeout{Time() + start + asked.length()};
    // A date before the run began releases nothing.
    const bool releases =
        absolute && elapses && end.time >= Time() && !end.time.is_never() &&
        thread.job_pattern.boundary <= JobBoundary::kAbsoluteSleep;
    thread.in_cancellable_wait = cancellable;
    const Waited waited = self.Interpret(
        thread.interrupted ? WakeReason::kInterrupted
                           : SleepOnce(self, clock, end, releases));
    if (waited == Waited::kTimedOut) break;
    if (waited == Waited::kCancelled) self.ActOnCancellation();
    if (waited != Waited::kSignalled) continue;
    if (!absolute) {
      remaining = Rest(asked, ClockTime::From(clock.ReadBase() - start));
    }
    return Error::kInterrupted;
  }
  if (!aim.is_never()) {
    BeginJobAt(self, JobBoundary::kRelativeSleep, aim,
               thread.job_pattern.relative_gap);
  }
  return Error::kNone;
}

}  // namespace rtshim
