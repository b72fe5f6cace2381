// Finished jobs, and how they stand against their deadlines.

#ifndef RTSHIM_OSMODEL_JOBS_JOBS_H_
#define RTSHIM_OSMODEL_JOBS_JOBS_H_

#include <cstdint>
#include <limits>

#include "base/time.h"
#include "base/verdict.h"
#include "hal/engine/histogram.h"
#include "osmodel/sched/policy.h"

namespace rtshim {

// What releases a job.
enum class Release : uint8_t {
  kEvent,  // A message, a notification or a signal.
  kSleep,  // The end of a sleep or a time-out that aims at no grid.
  kGrid,   // One of evenly spaced instants that the thread aims at.
  kTimer,  // A periodic timer, or an interrupt.
  kMark,   // rtshim_job_begin.
};

// An instance of a chain is judged as a job too.
struct Job {
  Duration response() const { return finish - release; }
  bool missed() const { return response() > deadline; }

  Time release;
  Time finish;
  Duration deadline = Duration::Infinite();  // From the release.
  Duration stalls{};                         // In caches and on the bus.
  Duration host_time{};  // The most of the response that host time explains.
  DoubtSet doubts{};     // What rtshim does not time, in it or in its way.
  Release cause = Release::kEvent;
  bool finished = true;  // Otherwise it was overdue when the run ended.
};

// What a job has left of its deadline. Negative for a miss.
struct Margin {
  double share = std::numeric_limits<double>::infinity();
  Duration slack;
};

class Jobs {
 public:
  void Add(const Job& job);

  int64_t count() const { return response_times_.count(); }
  const Histogram& response_times() const { return response_times_; }
  int64_t misses() const { return misses_; }
  // The earliest deadline that was missed, or never.
  Time first_miss() const { return first_miss_; }
  Release cause() const { return cause_; }  // The best evidence of any job.

  // Whether any job had a deadline. The next three need that.
  bool checked() const { return !deadline_.is_infinite(); }
  Duration deadline() const { return deadline_; }  // The latest.
  const Margin& least_margin() const { return least_margin_; }
  // The least share if no host time had been charged.
  double least_sure_share() const { return least_sure_share_; }

  // Of the jobs that had a deadline, and of all.
  DoubtSet checked_doubts() const { return checked_doubts_; }
  DoubtSet doubts() const { return doubts_; }

  // The period that the thread aims at, or zero.
  Duration period() const { return period_; }
  void set_period(Duration period) { period_ = expected_gap_ = period; }
  // A scheduler cannot wait for proof of a period, and goes by this until then.
  void set_expected_gap(Duration gap) { expected_gap_ = gap; }
  // Infinite while nothing is known.
  Duration DeadlineForScheduler(const SchedulingParameters& declared) const {
    return DeadlineOf(declared, expected_gap_);
  }

  static bool IsDeclared(const SchedulingParameters& declared) {
    return !DeadlineOf(declared, {}).is_infinite();
  }
  // The declared deadline or period, or else `period`, unless that is zero.
  static Duration DeadlineOf(const SchedulingParameters& declared,
                             Duration period) {
    if (!declared.deadline.is_zero()) return declared.deadline;
    if (!declared.period.is_zero()) return declared.period;
    return period.is_zero() ? Duration::Infinite() : period;
  }

 private:
  Histogram response_times_;
  int64_t misses_ = 0;
  Time first_miss_ = Time::Never();
  Duration deadline_ = Duration::Infinite();
  Duration
      harmless_;  // With that deadline, no shorter response changes a margin.
  Margin least_margin_;
  double least_sure_share_ = least_margin_.share;
  Duration period_;
  Duration expected_gap_;
  DoubtSet checked_doubts_;
  DoubtSet doubts_;
  Release cause_ = Release::kEvent;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_JOBS_H_
