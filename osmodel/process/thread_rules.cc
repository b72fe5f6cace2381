#include "osmodel/process/thread_rules.h"

#include <algorithm>
#include <cstddef>
#include <string>

namespace rtshim {
namespace {

void Override(const ThreadRule& rule, SchedulingRequest& request) {
  SchedulingParameters& parameters = request.parameters;
  parameters.nice = rule.nice.value_or(parameters.nice);
  parameters.period = rule.period.value_or(parameters.period);
  parameters.budget = rule.budget.value_or(parameters.budget);
  parameters.deadline = rule.deadline.value_or(parameters.deadline);
  if (rule.priority.has_value()) {
    parameters.priority = *rule.priority;
    // A priority means nothing to the other policies.
    if (parameters.policy != Policy::kRoundRobin) {
      parameters.policy = Policy::kFifo;
    }
  }
  parameters.policy = rule.policy.value_or(parameters.policy);
  if (!rule.affinity.empty()) request.affinity = CoreSet();
  for (const int core : rule.affinity) request.affinity.Add(core);
}

std::string SubjectOf(const ThreadRule& rule) {
  if (rule.id) return "id " + std::to_string(*rule.id);
  return "'" + (rule.name.empty() ? rule.function : rule.name) + "'";
}

}  // namespace

SchedulingRequest ThreadRules::Apply(const Process& process,
                                     const Thread& thread) {
  SchedulingRequest request = thread.request;
  if (rules_.empty()) return request;
  ProcessHost& host = process.host();
  const auto matches = [&](const std::string& pattern,
                           const std::string& text) {
    return pattern.empty() || host.Matches(pattern, text);
  };
  const std::string function = &thread == &process.threads().front()
                                   ? "main"
                                   : host.NameOfFunction(thread.start_function);
  // An inherited name would hand a thread's rule on to those that it creates.
  const std::string name = thread.named ? thread.name : function;
  // Without symbols the report shows that name, and a factor goes by the
  // report.
  const std::string& shown = name.empty() ? thread.name : name;
  double work_factor = 1;
  for (size_t i = 0; i < rules_.size(); ++i) {
    const ThreadRule& rule = rules_[i];
    if (rule.id.value_or(thread.id) != thread.id ||
        !matches(rule.function, function)) {
      continue;
    }
    if (matches(rule.name, name)) {
      used_[i] = true;
      Override(rule, request);
    }
    if (rule.work_factor != 1 && matches(rule.name, shown)) {
      used_[i] = true;
      work_factor *= rule.work_factor;
    }
  }
  SchedulingParameters& parameters = request.parameters;
  parameters.work_factor = WorkFactor(work_factor);
  if (parameters.policy == Policy::kFifo ||
      parameters.policy == Policy::kRoundRobin) {
    parameters.priority = std::max(parameters.priority, 1);
  }
  if (parameters.policy == Policy::kDeadline &&
      (parameters.budget.is_zero() ||
       (parameters.period.is_zero() && parameters.deadline.is_zero()))) {
    host.Fail("[[threads]] gives '" + name +
              "' the deadline policy; give it a budget and a period too");
  }
  return request;
}

void ThreadRules::WarnOfUnused(ProcessHost& host) const {
  for (size_t i = 0; i < rules_.size(); ++i) {
    if (used_[i]) continue;
    host.Warn("the [[threads]] rule for " + SubjectOf(rules_[i]) +
              " matched no thread; the summary shows their names");
  }
}

}  // namespace rtshim
