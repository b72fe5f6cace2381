#include "osmodel/jobs/job_boundaries.h"

#include <utility>

namespace rtshim {

void EndJobAt(Caller& self, JobBoundary boundary) {
  Thread& thread = self.thread();
  if (thread.job_pattern.boundary == boundary) self.kernel().EndJob(thread);
}

void BeginJobAt(Caller& self, JobBoundary boundary, Time release,
                Duration period) {
  Thread& thread = self.thread();
  if (thread.job_pattern.boundary > boundary) return;
  thread.job_pattern.boundary = boundary;
  if (!period.is_zero()) thread.jobs.set_period(period);
  self.kernel().BeginJob(thread, self.now(), release);
  if (!period.is_zero()) thread.jobs.set_period(period);
  // The policy may hold the new job back.
  self.AwaitCore();
}

void BeginJobOnSignal(Caller& self, JobBoundary boundary,
                      const Signal& signal) {
  if (!signal.release.is_never()) {
    BeginJobAt(self, boundary, signal.release, signal.period);
  }
}

void BeginMarkedJob(Caller& self, Duration deadline) {
  Thread& thread = self.thread();
  if (thread.job_pattern.boundary != JobBoundary::kMarked)
    thread.jobs.Abandon();
  BeginJobAt(self, JobBoundary::kMarked, self.now(), deadline);
}

void NoteClockReading(Caller& self) {
  JobPattern& pattern = self.thread().job_pattern;
  pattern.clock_read_at =
      Time() + Duration::Nanos(self.now().since_start().nanos());
  pattern.clock_read_call = self.thread().calls;
}

Time AimOfRelativeSleep(Caller& self, Duration length) {
  Thread& thread = self.thread();
  JobPattern& pattern = thread.job_pattern;
  if (pattern.boundary > JobBoundary::kRelativeSleep) return Time::Never();
  const Time aim = pattern.clock_read_call + 1 == thread.calls
                       ? pattern.clock_read_at + length
                       : Time::Never();
  const Time before = std::exchange(pattern.relative_release, aim);
  const Duration gap =
      aim > before && !aim.is_never() ? aim - before : Duration();
  const bool periodic = pattern.boundary == JobBoundary::kRelativeSleep;
  // sleep_until does not sleep at all for a release that has passed.
  if (!gap.is_zero() && (periodic ? (gap % pattern.relative_gap).is_zero()
                                  : gap == pattern.relative_gap)) {
    EndJobAt(self, JobBoundary::kRelativeSleep);
    return aim;
  }
  pattern.relative_gap = gap;
  pattern.boundary = JobBoundary::kNone;
  thread.jobs.Abandon();
  return Time::Never();
}

}  // namespace rtshim
