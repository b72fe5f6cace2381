#include "shim/simulation/periodic.h"

#include <utility>

#include "shim/native/call.h"
#include "shim/simulation/process.h"

namespace rtshim {

void EndJobAt(Thread& self, JobBoundary boundary) {
  if (self.job_boundary == boundary) TheKernel().EndJob(self);
}

void BeginJobAt(Thread& self, JobBoundary boundary, Time release,
                Duration period) {
  if (self.job_boundary > boundary) return;
  self.job_boundary = boundary;
  Kernel& kernel = TheKernel();
  if (!period.is_zero()) self.jobs.set_period(period);
  kernel.BeginJob(self, kernel.now(), release);
  if (!period.is_zero()) self.jobs.set_period(period);
  // The policy may hold the new job back.
  if (self.state != TaskState::kRunning) Await(self);
}

void BeginJobOnSignal(Thread& self, const Signal& signal) {
  if (!signal.release.is_never()) {
    BeginJobAt(self, JobBoundary::kSignalWait, signal.release, signal.period);
  }
}

Time AimOfRelativeSleep(Thread& self, Duration length) {
  if (self.job_boundary > JobBoundary::kRelativeSleep) return Time::Never();
  const Time aim = self.clock_read_entry + 1 == self.entries
                       ? self.clock_read_at + length
                       : Time::Never();
  const Time before = std::exchange(self.relative_release, aim);
  const Duration gap =
      aim > before && !aim.is_never() ? aim - before : Duration();
  const bool periodic = self.job_boundary == JobBoundary::kRelativeSleep;
  // sleep_until does not sleep at all for a release that has passed.
  if (!gap.is_zero() && (periodic ? (gap % self.relative_gap).is_zero()
                                  : gap == self.relative_gap)) {
    EndJobAt(self, JobBoundary::kRelativeSleep);
    return aim;
  }
  self.relative_gap = gap;
  self.job_boundary = JobBoundary::kNone;
  self.jobs.Abandon();
  return Time::Never();
}

}  // namespace rtshim
