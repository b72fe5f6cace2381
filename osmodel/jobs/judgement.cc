#include "osmodel/jobs/judgement.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "base/demangle.h"

namespace rtshim {
namespace {

const char* WhatIsUnknownOf(Doubt doubt) {
  switch (doubt) {
    case Doubt::kDefaultCost:
      return "has no cost";
    case Doubt::kAverageCost:
      return "costs the average of its calibration";
    case Doubt::kEstimatedFunction:
      return "has an estimated cost";
    case Doubt::kTargetOnlyCode:
      return "has other code on the target";
    case Doubt::kDiskIo:
      return "does not wait for the disk";
    case Doubt::kNetworkIo:
      return "does not wait for the network";
    default:
      return "is charged host time";
  }
}

}  // namespace

void Judge::AddDoubt(Doubt doubt, std::string cause) {
  std::vector<std::string>& causes = causes_[doubt];
  constexpr size_t kMostCauses = 100;
  if (causes.size() < kMostCauses && std::ranges::count(causes, cause) == 0)
    causes.push_back(std::move(cause));
}

void Judge::ExamineChains() {
  for (const Chains::Chain& chain : kernel_.chains().all()) {
    if (!chain.settings.deadline) continue;
    if (chain.instances.checked()) {
      checked_.push_back(
          {chain.settings.name, /*is_chain=*/true, &chain.instances});
    } else {
      AddDoubt(Doubt::kNoJob,
               "nothing came through the chain " + Quoted(chain.settings.name));
    }
    for (const Chains::Chain::Stage& stage : chain.stages)
      in_checked_chain_.insert(stage.tasks.begin(), stage.tasks.end());
  }
}

void Judge::ExamineRules() {
  const ThreadRules& rules = kernel_.rules();
  for (size_t i = 0; i < rules.all().size(); ++i) {
    const ThreadRule& rule = rules.all()[i];
    if ((rule.deadline || rule.period) && !rules.has_matched(i)) {
      AddDoubt(Doubt::kNoJob,
               "no thread matched " +
                   Quoted(rule.name.empty() ? rule.function : rule.name));
    }
  }
}

void Judge::Examine(const Thread& thread) {
  const Jobs& jobs = thread.jobs;
  const bool is_in_chain = in_checked_chain_.contains(&thread);
  if (jobs.checked()) {
    checked_.push_back({name_of_(thread), /*is_chain=*/false, &jobs});
  } else if (thread.was_declared || Jobs::IsDeclared(thread.parameters)) {
    AddDoubt(Doubt::kNoJob, Quote(thread) + " has a deadline, but had no job");
  } else if (thread.state == TaskState::kReady &&
             thread.state_since.since_start() * 2 <
                 kernel_.now().since_start()) {
    AddDoubt(Doubt::kOverloadedLoop,
             Quote(thread) + " had no core for most of the run");
  }
  if (thread.pacing != nullptr) {
    for (const auto& [doubt, text] : thread.pacing->concerns())
      AddDoubt(doubt, absl::StrCat(Quote(thread), " ", text));
  }
  const DoubtSet doubts = is_in_chain ? jobs.doubts() : jobs.checked_doubts();
  for (const Untimed::Cause& cause : kernel_.untimed().CausesOf(thread)) {
    if (!doubts.Has(cause.doubt)) continue;
    AddDoubt(cause.doubt, absl::StrCat(ShortName(cause.name), " ",
                                       WhatIsUnknownOf(cause.doubt), ", and ",
                                       cause.task == &thread
                                           ? "ran in a job of "
                                           : "ran in " + Quote(*cause.task) +
                                                 ", which can delay ",
                                       Quote(thread)));
  }
}

Judgement Judge::Decide(const Demands& demands) {
  ExamineChains();
  ExamineRules();
  for (const Process& process : kernel_.processes()) {
    for (const Thread& thread : process.threads()) Examine(thread);
  }
  if (checked_.empty()) AddDoubt(Doubt::kNoDeadline, "no deadline was checked");

  Judgement judgement{.verdict = Verdict::kMet,
                      .checked = std::move(checked_),
                      .closest = {},
                      .doubts = {},
                      .accepted = {}};
  const double wanted = demands.margin_percent / 100;
  for (size_t i = 0; i < judgement.checked.size(); ++i) {
    Checked& one = judgement.checked[i];
    const double share = one.jobs->least_margin().share;
    if (share < wanted) {
      const bool is_sure = one.jobs->least_sure_share() < wanted ||
                           demands.accepted.Has(Doubt::kHostTime);
      one.verdict = is_sure ? Verdict::kMissed : Verdict::kUnknown;
      if (!is_sure)
        AddDoubt(Doubt::kHostTime,
                 "host time may be why " + Quoted(one.name) + " was late");
    }
    judgement.verdict = std::max(judgement.verdict, one.verdict);
    if (!judgement.closest ||
        share <
            judgement.checked[*judgement.closest].jobs->least_margin().share)
      judgement.closest = i;
  }
  for (auto& [doubt, causes] : causes_) {
    (demands.accepted.Has(doubt) ? judgement.accepted : judgement.doubts)
        .push_back({doubt, std::move(causes)});
  }
  if (!judgement.doubts.empty())
    judgement.verdict = std::max(judgement.verdict, Verdict::kUnknown);
  return judgement;
}

}  // namespace rtshim
