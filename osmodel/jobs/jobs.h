// The jobs of one task, and their response times.
//
// A job runs from its release to the moment at which the task asks for the next
// release. Its deadline is the declared deadline or period, or else the period
// that the releases show. A task that skips releases after an overrun keeps its
// period, so the overrun counts as a miss.

#ifndef RTSHIM_OSMODEL_JOBS_JOBS_H_
#define RTSHIM_OSMODEL_JOBS_JOBS_H_

#include <cstdint>
#include <optional>

#include "base/time.h"
#include "hal/engine/histogram.h"
#include "osmodel/sched/policy.h"

namespace rtshim {

struct FinishedJob {
  Time release;
  Time finish;
  bool missed = false;
};

class Jobs {
 public:
  // Ends the open job, if there is one, at `finish`, and opens the next.
  std::optional<FinishedJob> Next(Time finish, Time release,
                                  const SchedulingParameters& declared);
  // Ends the open job, if there is one.
  std::optional<FinishedJob> End(Time finish,
                                 const SchedulingParameters& declared);
  // Forgets the open job: what the task does now is no part of one.
  void Abandon() { open_ = false; }
  // The simulation ends. An open job that is past its deadline is a miss.
  void Cut(Time now, const SchedulingParameters& declared);

  // Infinite while nothing is known.
  Duration RelativeDeadline(const SchedulingParameters& declared) const;

  // A period known before the releases show it, such as a timer's.
  void set_period(Duration period) { period_ = period; }
  Duration period() const { return period_; }
  bool open() const { return open_; }
  Time release() const { return release_; }  // Of the latest job.
  int64_t misses() const { return misses_; }
  const Histogram& response_times() const { return response_times_; }

 private:
  bool open_ = false;
  Time release_ = Time::Never();
  Duration period_;
  int64_t misses_ = 0;
  Histogram response_times_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_JOBS_H_
