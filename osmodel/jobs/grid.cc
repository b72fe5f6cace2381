#include "osmodel/jobs/grid.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace rtshim {
namespace {

using Reading = Aim::Reading;

constexpr Duration kMicro = Duration::Micros(1);
constexpr Duration kMilli = Duration::Millis(1);
// Irregular aims, and coarse ones, are evenly spaced by chance now and then.
constexpr size_t kAimsOfProof = 3;
constexpr size_t kAimsOfFirmProof = 8;
constexpr int kMostStrays = 3;

}  // namespace

// The first wait may only have been for the moment to start at.
bool Grid::CoversFirst(Time release) const {
  const Duration distance = release_ - release;
  return IsNear(first_->length, period_, tolerance_) ||
         IsNear(distance, Nearest(distance, period_), tolerance_);
}

bool Grid::WaitsAlike() const {
  return period_.is_zero() && aims_.size() >= 2 &&
         std::ranges::all_of(
             std::span(aims_).last(std::min(aims_.size(), kAimsOfProof)),
             [&](const Aim& aim) {
               return aim.reading == Reading::kAfterWork &&
                      !aim.is_computed() && aim.length == aims_.back().length;
             });
}

// The release, if `aim` agrees with the period.
std::optional<Time> Grid::Snap(const Aim& aim, Time now) const {
  const Time next = release_ + period_;
  if (IsNear(aim.at - release_, period_, tolerance_))
    return std::min(next, aim.at);
  if (IsNear(aim.from_start, period_, tolerance_)) return aim.at;
  // Only a thread that looks at the clock can know of an overrun.
  const bool makes_up = now > next - tolerance_ &&
                        aim.reading != Reading::kNone &&
                        aim.at - now <= period_ + tolerance_;
  return makes_up ? std::optional(aim.at) : std::nullopt;
}

Time Grid::Weigh(const Aim& aim, Time now) {
  if (!first_) first_ = aim;
  tolerance_ = std::min(
      tolerance_, aim.absolute ? std::min(UnitOf(aim.at - first_->at), kMicro)
                               : UnitOf(aim.length));
  if (!period_.is_zero()) {
    if (const std::optional<Time> release = Snap(aim, now)) {
      strays_ = 0;
      return release_ = *release;
    }
    if (strays_++ == 0)
      aims_.assign(1, {.end = release_, .at = release_, .absolute = true});
    if (strays_ > kMostStrays && tolerance_ < kMilli) Fix(Duration());
  }
  if (aim.is_blind()) {
    if (period_.is_zero() || strays_ > kMostStrays) Fix(Duration());
    aims_.clear();
    return release_ = aim.end;
  }
  if (aims_.size() == kAimsOfFirmProof) {
    aims_.erase(aims_.begin());
    Fix(Duration());
  }
  aims_.push_back(aim);
  release_ = aim.at;
  Fit();
  return period_.is_zero() && !aim.is_computed() ? aim.end : release_;
}

// The roundest period that keeps all aims within the tolerance of one grid.
std::optional<Duration> Grid::EvenGap(std::span<const Aim> aims) const {
  const Duration mean =
      (aims.back().at - aims.front().at) / (std::ssize(aims) - 1);
  for (const Duration unit : {kMilli, kMicro * 10, tolerance_}) {
    const Duration period = Nearest(mean, std::max(unit, tolerance_));
    Duration least;
    Duration most;
    for (int64_t i = 0; i < std::ssize(aims); ++i) {
      const Duration offset = aims[i].at - aims.front().at - period * i;
      least = std::min(least, offset);
      most = std::max(most, offset);
    }
    if (period > tolerance_ && most - least <= tolerance_) return period;
  }
  return std::nullopt;
}

// For a loop that waits for what is left of a period since its round began.
std::optional<Duration> Grid::EvenRound(std::span<const Aim> aims) const {
  const Duration period =
      Nearest(aims.back().from_start, std::max(kMicro * 10, tolerance_));
  const bool even = period > tolerance_ &&
                    std::ranges::all_of(aims.subspan(1), [&](const Aim& aim) {
                      return IsNear(aim.from_start, period, tolerance_);
                    });
  return even ? std::optional(period) : std::nullopt;
}

void Grid::Fit() {
  if (aims_.size() < 2 || (WaitsAlike() && follows_clock_ != true)) return;
  const bool is_coarse = tolerance_ == kMilli && follows_clock_ != true;
  const size_t needed =
      is_coarse || misfits_ > 2 ? kAimsOfFirmProof : kAimsOfProof;
  std::optional<Duration> period;
  if (aims_.size() >= needed) {
    const auto aims = std::span<const Aim>(aims_).last(needed);
    period = EvenGap(aims);
    if (!period || !(*period % (kMicro * 10)).is_zero()) {
      if (const std::optional<Duration> round = EvenRound(aims)) period = round;
    }
    misfits_ = period ? 0 : misfits_ + 1;
  } else if (aims_.size() == 2 && !is_coarse && aims_[0].at == first_->at &&
             first_->reading != Reading::kNone) {
    // The grid starts at the reading before the first wait.
    const std::array<Aim, 3> aims = {
        {{.end = {}, .at = first_->at - first_->length}, aims_[0], aims_[1]}};
    period = EvenGap(aims);
  }
  if (period) Fix(*period);
}

void Grid::Settle(bool follows_clock) {
  follows_clock_ = follows_clock;
  if (period_.is_zero()) Fit();
}

void Grid::Fix(Duration period) {
  period_ = period;
  strays_ = 0;
}

}  // namespace rtshim
