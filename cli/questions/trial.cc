#include "cli/questions/trial.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "base/units.h"

namespace rtshim::questions {
namespace {

// An observed period is off by less than this.
constexpr double kPeriodNoise = 0.01;

std::string TimeText(int64_t nanos) {
  return FormatDuration(Duration::Nanos(nanos));
}

}  // namespace

void Trial::Distrust(const std::string& why) {
  verdict = std::max(verdict, Verdict::kUnknown);
  if (fault.empty()) fault = why;
}

bool Trial::MayBeOverloaded() const {
  return verdict == Verdict::kMissed ||
         report.HasDoubt(Doubt::kOverloadedLoop) ||
         report.HasDoubt(Doubt::kUnclearJob) || report.HasDoubt(Doubt::kNoJob);
}

const Activity* Trial::Culprit() const {
  if (verdict != Verdict::kMissed || report.activities.empty()) return nullptr;
  const Activity& first = *std::ranges::min_element(
      report.activities, {}, [](const Activity& each) {
        return std::tuple(
            each.misses == 0,
            each.first_miss.value_or(std::numeric_limits<int64_t>::max()),
            each.least_margin_percent.value_or(HUGE_VAL));
      });
  return first.misses > 0 || first.least_margin_percent ? &first : nullptr;
}

std::string Trial::Cause() const {
  if (const Activity* culprit = Culprit()) {
    if (culprit->misses == 0) {
      return absl::StrFormat("%s has a margin of only %.4g%%", culprit->Label(),
                             *culprit->least_margin_percent);
    }
    return culprit->Label() + " misses" +
           (culprit->first_miss ? " at " + TimeText(*culprit->first_miss) : "");
  }
  if (!fault.empty() || met()) return fault;
  return absl::StrJoin(
      report.doubts, ", ",
      [](std::string* out, const ReportedDoubt& doubt) { *out += doubt.id; });
}

void CheckPeriods(const Report& reference, Trial& trial) {
  if (!trial.met()) return;
  for (const Activity& before : reference.activities) {
    if (!before.period || !before.deadline) continue;
    const Activity* now = trial.report.Find(before);
    if (now == nullptr) continue;  // A program may start a thread a core.
    if (!now->period || !now->deadline) {
      return trial.Distrust(now->Label() + " loses its period");
    }
    const double growth =
        static_cast<double>(*now->period) / static_cast<double>(*before.period);
    const double in_cycles = growth *
                             static_cast<double>(trial.report.clock_hertz) /
                             static_cast<double>(reference.clock_hertz);
    const bool follows_clock = std::abs(in_cycles - 1) < kPeriodNoise;
    if (growth > 1 + kPeriodNoise && !follows_clock) {
      return trial.Distrust(absl::StrCat(now->Label(), " has a period of ",
                                         TimeText(*now->period), ", not ",
                                         TimeText(*before.period)));
    }
  }
}

}  // namespace rtshim::questions
