#include "cli/questions/headroom.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "cli/questions/frontier.h"
#include "cli/questions/ladder.h"

namespace rtshim::questions {
namespace {

using Scope = Headroom::Scope;

// A run may last this many times longer than its grown work explains.
constexpr double kPatience = 4;
constexpr double kLongestRunSeconds = 1e6;

std::vector<Headroom> Subjects(const Report& report) {
  std::vector<Headroom> subjects;
  std::map<std::string, std::vector<int>> shared;
  for (const Activity& thread : report.activities) {
    if (thread.is_chain) continue;
    if (thread.namesakes > 1) shared[thread.name].push_back(thread.id);
    if (thread.namesakes <= kMostNamesakesApart) {
      subjects.push_back({Scope::kThread, thread.name, {thread.id}, {}, {}});
    }
  }
  for (const auto& [name, ids] : shared) {
    subjects.push_back({Scope::kName, name, ids, {}, {}});
  }
  subjects.emplace_back();
  return subjects;
}

// The keys of the [[threads]] entries that pick the subject's threads. A name
// is best, since other timing may create the threads in another order.
std::vector<std::string> Selectors(const Headroom& subject,
                                   const Report& report) {
  if (subject.scope == Scope::kAll) return {"name=*"};
  const auto is_namesake = [&](const Activity& other) {
    return !other.is_chain && other.name == subject.name;
  };
  if (!subject.name.empty() &&
      std::ranges::all_of(subject.name, absl::ascii_isprint) &&
      std::ranges::count_if(report.activities, is_namesake) ==
          std::ssize(subject.ids)) {
    std::string pattern;
    for (const char c : subject.name) {
      if (absl::StrContains("*?[\\", c)) pattern.push_back('\\');
      pattern.push_back(c);
    }
    return {"name=\"" + pattern + "\""};
  }
  std::vector<std::string> selectors;
  selectors.reserve(subject.ids.size());
  for (const int id : subject.ids) selectors.push_back(absl::StrCat("id=", id));
  return selectors;
}

// One subject's way along the ladder of factors, away from 1.
class Walk {
 public:
  Walk(Headroom& subject, const Trial& baseline,
       const std::vector<double>& ladder)
      : subject_(subject),
        baseline_(baseline),
        ladder_(ladder),
        selectors_(Selectors(subject, baseline.report)) {
    if (!baseline.met()) subject.limit = baseline;
    if (baseline.met()) subject.factor = 1;
  }

  std::vector<size_t> Next(size_t width) const {
    return Climb(ladder_.size(), seen_, width);
  }

  Variation At(size_t rung) const {
    const Report& report = baseline_.report;
    Variation variation;
    size_t entry = report.thread_rules;
    for (const std::string& selector : selectors_) {
      const std::string key = absl::StrCat("threads.", entry++, ".");
      variation.settings.push_back(key + selector);
      variation.settings.push_back(key +
                                   "work_factor=" + FormatRung(ladder_[rung]));
    }
    // An overload may starve the thread that would end the program.
    if (report.outcome != "until") {
      const double seconds = static_cast<double>(report.virtual_time) / 1e9 *
                             std::max(ladder_[rung], 1.0) * kPatience;
      variation.until =
          FormatRung(std::ceil(std::min(seconds, kLongestRunSeconds))) + "s";
    }
    return variation;
  }

  // The rungs of one round come in rising order.
  void Record(size_t rung, Trial trial) {
    if (trial.report.outcome == "until" &&
        baseline_.report.outcome != "until") {
      trial.Distrust("the program does not end");
    }
    if (baseline_.met()) CheckPeriods(baseline_.report, trial);
    seen_[rung] = trial.met() != baseline_.met();
    if (rung > FirstFound(seen_).value_or(rung)) return;
    if (trial.met()) {
      subject_.factor = ladder_[rung];
    } else {
      subject_.limit = std::move(trial);
    }
  }

 private:
  Headroom& subject_;
  const Trial& baseline_;
  const std::vector<double>& ladder_;
  const std::vector<std::string> selectors_;
  Seen seen_ = {{0, false}};  // Whether a rung differs from the baseline.
};

// Takes all walks a step at a time, so that they share the host's cores.
Status WalkAll(std::vector<Walk>& walks, const TryAll& try_all, size_t width) {
  for (;;) {
    const size_t unfinished = std::ranges::count_if(
        walks, [](const Walk& walk) { return !walk.Next(1).empty(); });
    if (unfinished == 0) return OkStatus();
    std::vector<std::pair<Walk*, size_t>> steps;
    std::vector<Variation> variations;
    for (Walk& walk : walks) {
      for (const size_t rung : walk.Next(width / unfinished)) {
        steps.emplace_back(&walk, rung);
        variations.push_back(walk.At(rung));
      }
    }
    StatusOr<std::vector<Trial>> trials = try_all(variations);
    if (!trials.ok()) return trials.status();
    for (size_t i = 0; i < steps.size(); ++i) {
      steps[i].first->Record(steps[i].second, std::move((*trials)[i]));
    }
  }
}

}  // namespace

StatusOr<HeadroomResult> FindHeadroom(const TryAll& try_all, size_t width) {
  StatusOr<std::vector<Trial>> first = try_all({Variation()});
  if (!first.ok()) return first.status();
  HeadroomResult result{std::move(first->front()), {}};
  const Trial& baseline = result.baseline;
  if (baseline.is_error || baseline.report.activities.empty()) {
    return Failure("the run failed: " + baseline.fault);
  }
  result.headrooms = Subjects(baseline.report);
  std::vector<double> ladder = RealLadder(1, kGreatestFactor);
  if (!baseline.met()) {
    ladder = RealLadder(baseline.MayBeOverloaded() ? kLeastFactor : 1, 1);
    std::ranges::reverse(ladder);
  }
  std::vector<Walk> walks;
  walks.reserve(result.headrooms.size());
  for (Headroom& subject : result.headrooms) {
    walks.emplace_back(subject, baseline, ladder);
  }
  const Status walked = WalkAll(walks, try_all, width);
  if (!walked.ok()) return walked;
  return result;
}

}  // namespace rtshim::questions
