#include "shim/simulation/rules.h"

#include <absl/strings/str_cat.h>
#include <fnmatch.h>

#include <algorithm>
#include <cstring>
#include <set>
#include <string>

#include "shim/native/host/backtrace.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/process.h"
#include "shim/native/service_stack.h"

namespace rtshim {
namespace {

std::set<const ThreadRule*>& UsedRules() {
  static auto& used = *new std::set<const ThreadRule*>();
  return used;
}

bool Matches(const std::string& pattern, const std::string& text) {
  return pattern.empty() || fnmatch(pattern.c_str(), text.c_str(), 0) == 0;
}

void Apply(const ThreadRule& rule, SchedulingRequest& request) {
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

void ApplyRules(const Thread& thread, SchedulingRequest& request) {
  const bool is_main = &thread == &TheProcess().threads.front();
  const std::string function =
      is_main ? "main" : host::SymbolAt(thread.start_function);
  // An inherited name would hand a thread's rule on to those that it creates.
  const std::string name = thread.named ? thread.name : function;
  for (const ThreadRule& rule : TheProcess().target.threads) {
    if (Matches(rule.name, name) && Matches(rule.function, function)) {
      UsedRules().insert(&rule);
      Apply(rule, request);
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
    Fail(absl::StrCat("[[threads]] gives '", name,
                      "' the deadline policy; give it a budget and a period "
                      "too"));
  }
}

}  // namespace

void ApplyRequest(Thread& thread) {
  SchedulingRequest given = thread.request;
  if (!TheProcess().target.threads.empty()) {
    RunOnServiceStack([&] { ApplyRules(thread, given); });
  }
  if (thread.state == TaskState::kNew) {
    thread.parameters = given.parameters;
    thread.affinity = given.affinity;
    return;
  }
  Kernel& kernel = TheKernel();
  if (given.affinity != thread.affinity) {
    kernel.scheduler().SetAffinity(thread, given.affinity);
  }
  if (given.parameters != thread.parameters) {
    kernel.SetParameters(thread, given.parameters);
  }
}

void Rename(Thread& thread, const char* name) {
  thread.name.assign(name, strnlen(name, kLongestThreadName));
  thread.named = true;
  ApplyRequest(thread);
}

void WarnOfUnusedRules() {
  for (const ThreadRule& rule : TheProcess().target.threads) {
    if (UsedRules().contains(&rule)) continue;
    WarnOnce(
        absl::StrCat("the [[threads]] rule for '",
                     rule.name.empty() ? rule.function : rule.name,
                     "' matched no thread; the summary shows their names"));
  }
}

}  // namespace rtshim
