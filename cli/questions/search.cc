#include "cli/questions/search.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "cli/questions/frontier.h"

namespace rtshim::questions {
namespace {

// Whether the key changes only how fast the program runs. Others, such as a
// timer's rate, may well change its periods.
bool LeavesPeriods(std::string key) {
  absl::AsciiStrToLower(&key);
  return key.ends_with("factor") || key.ends_with("priority") ||
         key.ends_with("nice") || key.ends_with("budget") ||
         std::ranges::any_of(
             std::array{"cpu.", "cache.", "bus.", "memory.", "library.",
                        "os.costs.", "gic."},
             [&](const char* section) { return key.starts_with(section); });
}

// Any run that is met may be the one that shows the true periods.
void CheckAllPeriods(std::map<size_t, Trial>& trials) {
  for (auto reference = trials.rbegin(); reference != trials.rend();
       ++reference) {
    if (!reference->second.met()) continue;
    for (auto& [rung, trial] : trials)
      CheckPeriods(reference->second.report, trial);
  }
}

}  // namespace

Verdict SearchResult::verdict() const {
  Verdict least = Verdict::kMissed;
  for (const auto& [rung, trial] : trials)
    least = std::min(least, trial.verdict);
  return least;
}

StatusOr<SearchResult> Search(const Range& range, const TryAll& try_all,
                              size_t width) {
  SearchResult result;
  Seen seen;
  std::vector<size_t> next = Survey(range.values.size(), seen, width);
  if (range.is_list) {
    next.resize(range.values.size());
    std::iota(next.begin(), next.end(), 0);
  }
  for (; !next.empty(); next = Survey(range.values.size(), seen, width)) {
    std::vector<Variation> variations;
    variations.reserve(next.size());
    for (const size_t rung : next) {
      variations.push_back({{range.key + "=" + range.values[rung]}, ""});
    }
    StatusOr<std::vector<Trial>> trials = try_all(variations);
    if (!trials.ok()) return trials.status();
    if (seen.empty() && std::ranges::all_of(*trials, &Trial::is_error)) {
      return Failure("every run failed: " + trials->back().fault);
    }
    for (size_t i = 0; i < next.size(); ++i) {
      result.trials[next[i]] = std::move((*trials)[i]);
    }
    if (LeavesPeriods(range.key)) CheckAllPeriods(result.trials);
    for (const auto& [rung, trial] : result.trials) seen[rung] = trial.met();
    // A closer look would only meet the same doubts again.
    const Trial& top = result.trials.rbegin()->second;
    if (!FirstFound(seen) && top.fault.empty() && !top.MayBeOverloaded()) break;
  }
  result.best = FirstFound(seen);
  return result;
}

}  // namespace rtshim::questions
