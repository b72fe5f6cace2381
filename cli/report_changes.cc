#include "cli/report_changes.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>

namespace rtshim {
namespace {

bool IsTimed(const Activity* activity) {
  return activity != nullptr &&
         (activity->is_chain || activity->count > 0 || activity->misses > 0);
}

// The first release saw deadlines that nobody set, so only a report with a
// verdict has `true_deadlines`.
std::string Regression(const Change& change, double tolerance_percent,
                       bool true_deadlines) {
  if (change.after == nullptr) return "is gone";
  const Activity before =
      change.before != nullptr ? *change.before : Activity();
  const Activity& after = *change.after;
  if (after.misses > before.misses) {
    return absl::StrCat("has new misses: ", after.misses, ", up from ",
                        before.misses);
  }
  if (before.count > 0 && after.count == 0) {
    return after.is_chain ? "no longer completes" : "has lost its jobs";
  }
  if (change.GrowthPercent() > tolerance_percent) {
    return absl::StrFormat(
        "has a worst %s that grew by %.3g%%, above the tolerance of %g%%",
        after.is_chain ? "latency" : "response", *change.GrowthPercent(),
        tolerance_percent);
  }
  if (true_deadlines && before.deadline && !after.deadline) {
    return "has lost its deadline";
  }
  return "";
}

std::string RegressionOfRun(const Report& before, const Report& after) {
  if (after.failed && !before.failed) {
    return "the program now fails, with the outcome " + after.outcome;
  }
  if (!before.verdict || after.verdict <= before.verdict) return "";
  std::string text =
      absl::StrCat("the verdict went from ", NameOf(*before.verdict), " to ",
                   NameOf(*after.verdict));
  if (after.verdict == Verdict::kUnknown) {
    for (const ReportedDoubt& doubt : after.doubts) {
      absl::StrAppend(&text, "; ", doubt.id, ": ", doubt.text);
    }
  }
  return text;
}

}  // namespace

std::optional<double> Change::GrowthPercent() const {
  if (before == nullptr || after == nullptr || !before->worst ||
      !after->worst) {
    return std::nullopt;
  }
  // A report rounds to nanoseconds, so a time of zero may be nearly one.
  const auto old = static_cast<double>(*before->worst);
  return 100 * (static_cast<double>(*after->worst) - old) / std::max(old, 1.0);
}

ReportChanges CompareReports(const Report& before, const Report& after,
                             double tolerance_percent) {
  ReportChanges result;
  for (const Activity& old : before.activities) {
    if (IsTimed(&old)) result.changes.push_back({&old, after.Find(old), ""});
  }
  for (const Activity& now : after.activities) {
    if (!IsTimed(&now)) continue;
    const Activity* old = before.Find(now);
    if (!IsTimed(old)) result.changes.push_back({old, &now, ""});
  }
  for (Change& change : result.changes) {
    change.regression =
        Regression(change, tolerance_percent, before.verdict.has_value());
    if (change.regression.empty()) continue;
    result.regressions.push_back(change.either().Label() + " " +
                                 change.regression);
  }
  const std::string whole = RegressionOfRun(before, after);
  if (!whole.empty()) result.regressions.push_back(whole);
  return result;
}

}  // namespace rtshim
