#include <absl/strings/str_cat.h>

#include <limits>

#include "target/schema/section.h"
#include "target/work_factor.h"

namespace rtshim::schema {
namespace {

Status CheckRule(const ThreadRule& rule, int cores) {
  if (rule.name.empty() && rule.function.empty() && !rule.id) {
    return Failure(
        "a rule needs a name or a function; name = \"*\" matches every thread");
  }
  if (!rule.affinity.empty() && rule.affinity.back() >= cores) {
    return Failure(absl::StrCat("affinity names core ", rule.affinity.back(),
                                ", but the target's cores are 0 to ",
                                cores - 1));
  }
  const Duration period = rule.period.value_or(Duration::Infinite());
  if (rule.budget > period || rule.budget > rule.deadline.value_or(period)) {
    return Failure("budget must not be longer than period or deadline");
  }
  return OkStatus();
}

Table RuleTable(Target& target, ThreadRule& rule) {
  const Type<Duration> positive = TimeSpan(Duration::Nanos(1));
  return {
      {
          {"name", rule.name, Text(), "A shell pattern for the thread's name."},
          {"function", rule.function, Text(),
           "A shell pattern for the thread's start function."},
          {"id", rule.id, Integer(0, std::numeric_limits<int>::max()),
           "The thread's number in the report, which tells threads of one name "
           "apart."},
          {"policy", rule.policy,
           Choice<Policy>({"other", "fifo", "round-robin", "deadline"}),
           "The scheduling policy."},
          {"priority", rule.priority, Integer(0, 99),
           "The real-time priority; 99 is the most urgent."},
          {"nice", rule.nice, Integer(-20, 19),
           "The weight of a default-policy thread."},
          {"affinity", rule.affinity, CoreList(),
           "The cores that it may run on."},
          {"period", rule.period, positive, "The time between releases."},
          {"budget", rule.budget, positive,
           "The CPU time that it may use in each period."},
          {"deadline", rule.deadline, positive,
           "The time from a release by which the job must be done."},
          {"work_factor", rule.work_factor,
           Real(WorkFactor::kLeast, WorkFactor::kMost),
           "How many times longer its own work takes; the costs of the OS "
           "stay. The factors of all entries that match multiply."},
      },
      [&] { return CheckRule(rule, target.cpu.cores); }};
}

}  // namespace

Section ThreadsSection(Target& target) {
  return ListSection("threads",
                     "Each entry overrides what the program asks for, for the "
                     "threads that match.",
                     target, target.threads, RuleTable);
}

}  // namespace rtshim::schema
