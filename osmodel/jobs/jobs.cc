#include "osmodel/jobs/jobs.h"

#include <optional>

namespace rtshim {

std::optional<FinishedJob> Jobs::Next(Time finish, Time release,
                                      const SchedulingParameters& declared) {
  // A wait that a signal cut short is repeated for the same release.
  if (release == release_) return std::nullopt;
  if (release > release_) {
    const Duration gap = release - release_;
    const bool overran = !period_.is_zero() && finish - release_ > period_;
    if (!overran) period_ = gap;
  }
  std::optional<FinishedJob> finished = End(finish, declared);
  open_ = true;
  release_ = release;
  return finished;
}

std::optional<FinishedJob> Jobs::End(Time finish,
                                     const SchedulingParameters& declared) {
  const bool began = open_ && finish >= release_;
  open_ = false;
  if (!began) return std::nullopt;
  const bool missed = finish - release_ > RelativeDeadline(declared);
  response_times_.Add(finish - release_);
  if (missed) ++misses_;
  return FinishedJob{release_, finish, missed};
}

void Jobs::Cut(Time now, const SchedulingParameters& declared) {
  if (open_ && now - release_ > RelativeDeadline(declared)) ++misses_;
  open_ = false;
}

Duration Jobs::RelativeDeadline(const SchedulingParameters& declared) const {
  for (const Duration known : {declared.deadline, declared.period, period_}) {
    if (!known.is_zero()) return known;
  }
  return Duration::Infinite();
}

}  // namespace rtshim
