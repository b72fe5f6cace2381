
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

// Suspends until the base of `clock` reads `end.time`. Unless `release` is
// never, the scheduler then learns of a job that it has released.
WakeReason SleepOnce(Caller& self, const Clock& clock, Timeout end,
                     Time release) {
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
  if (passed) {
    if (!release.is_never()) kernel.BeginJob(thread, release);
    self.AwaitCore();
  } else if (clock.counts_cpu_time()) {
    CpuAlarm alarm(self, clock.base());
    alarm.Arm(end.time.since_start(), Duration(), self.core());
    reason = self.Suspend({});
  } else {
    thread.release_on_wake = release;
    reason = self.Suspend({.timeout = {end.time + slack, end.on_calendar}});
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
  self.PayOnReturn(self.costs().clock_read);
  if (clock.counts_cpu_time()) self.PayForSystemCall();
  self.NotePoll();
  return clock.Read(clock.counts_cpu_time() ? Duration()
                                            : NoteClockReading(self));
}

Error Sleep(Caller& self, const Clock& clock, const SleepRequest& request,
            ClockTime& remaining) {
  const auto [asked, absolute, cancellable] = request;
  if (!asked.is_valid()) return Error::kInvalid;
  Thread& thread = self.thread();
  const Duration start = clock.ReadBase();
  Timeout end = absolute ? clock.TimeoutAt(asked)
                         : Timeout{.time = Time() + start + asked.length(),
                                   .is_relative = true};
  const bool aims = !clock.counts_cpu_time() && IsRealWait(self, end);
  const Aim aim = aims ? self.pacing().AimOf(end, self) : Aim();
  const Pacing::Sleeping sleeping = aims ? self.pacing().Sleep(aim, self)
                                         : Pacing::Sleeping{0, Time::Never()};
  for (;;) {
    thread.in_cancellable_wait = cancellable;
    const Waited waited = self.Interpret(
        thread.interrupted ? WakeReason::kInterrupted
                           : SleepOnce(self, clock, end, sleeping.release));
    if (waited == Waited::kTimedOut) break;
    if (waited == Waited::kCancelled) self.ActOnCancellation();
    // The calendar may have been set.
    if (absolute) end = clock.TimeoutAt(asked);
    if (waited != Waited::kSignalled) continue;
    if (!absolute) {
      remaining = Rest(asked, ClockTime::From(clock.ReadBase() - start));
    }
    return Error::kInterrupted;
  }
  if (aims) self.pacing().Woke(sleeping.loop, aim);
  return Error::kNone;
}

}  // namespace rtshim
