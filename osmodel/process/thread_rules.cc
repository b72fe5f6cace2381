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
  for (size_t i = 0; i < rules_.size(); ++i) {
    if (matches(rules_[i].name, name) &&
        matches(rules_[i].function, function)) {
      used_[i] = true;
      Override(rules_[i], request);
    }
  }
  SchedulingParameters& parameters = request.parameters;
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
    const ThreadRule& rule = rules_[i];
    host.Warn("the [[threads]] rule for '" +
              (rule.name.empty() ? rule.function : rule.name) +
              "' matched no thread; the summary shows their names");
  }
}

}  // namespace rtshim
