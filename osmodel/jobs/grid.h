// Finds the period in the instants that one loop aims at.
//
// A period needs evidence: evenly spaced aims, or aims that each lie one period
// after the start of their round. A loop that always waits equally long has
// those too while its work stays the same, so it has no period until Settle()
// says that its waits follow the clock.
//
// A thread that overruns and then skips or moves its grid keeps its period.

#ifndef RTSHIM_OSMODEL_JOBS_GRID_H_
#define RTSHIM_OSMODEL_JOBS_GRID_H_

#include <optional>
#include <span>
#include <vector>

#include "base/time.h"
#include "osmodel/jobs/aim.h"

namespace rtshim {

class Grid {
 public:
  // Zero while there is none.
  Duration period() const { return period_; }
  // How far an aim may be off, for the unit in which the program counts.
  Duration tolerance() const { return tolerance_; }
  // The latest aim left the grid, and may be the start of another period.
  bool is_changing() const { return strays_ > 0; }
  // Only Settle() can tell whether the loop aims or pauses.
  bool is_ambiguous() const {
    return follows_clock_ == std::nullopt && WaitsAlike();
  }
  // Whether `release` was on the grid, for one from before the period was
  // known.
  bool Covers(Time release) const {
    return !first_ || release > first_->end || CoversFirst(release);
  }

  // The thread begins to wait at `now`. Returns the release that `aim` stands
  // for.
  Time Add(const Aim& aim, Time now) {
    return IsNext(aim.at) ? release_ = aim.at : Weigh(aim, now);
  }
  bool IsNext(Time release) const {
    return release - release_ == period_ && !period_.is_zero() &&
           !is_changing();
  }
  // The thread has gone on to `release` without a wait.
  void Pass(Time release) { release_ = release; }
  void Settle(bool follows_clock);
  // The period is known by other means.
  void Fix(Duration period);

 private:
  bool CoversFirst(Time release) const;
  Time Weigh(const Aim& aim, Time now);
  std::optional<Time> Snap(const Aim& aim, Time now) const;
  bool WaitsAlike() const;
  void Fit();
  std::optional<Duration> EvenGap(std::span<const Aim> aims) const;
  std::optional<Duration> EvenRound(std::span<const Aim> aims) const;

  Duration period_;
  Time release_ = Time::Never();  // The latest.
  int strays_ = 0;                // Aims in a row that were off the grid.
  int misfits_ = 0;               // How often the aims showed no period.
  Duration tolerance_ = Duration::Millis(1);
  std::optional<bool> follows_clock_;
  std::vector<Aim> aims_;  // The latest, since the last one on the grid.
  std::optional<Aim> first_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_GRID_H_
