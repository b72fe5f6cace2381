// The target's [[threads]] rules, laid over what the program asks for.

#ifndef RTSHIM_OSMODEL_PROCESS_THREAD_RULES_H_
#define RTSHIM_OSMODEL_PROCESS_THREAD_RULES_H_

#include <utility>
#include <vector>

#include "osmodel/process/process.h"
#include "osmodel/process/process_host.h"
#include "osmodel/process/thread.h"
#include "target/os_settings.h"

namespace rtshim {

class ThreadRules {
 public:
  explicit ThreadRules(std::vector<ThreadRule> rules)
      : rules_(std::move(rules)), used_(rules_.size()) {}

  // The thread's request, changed by every rule that matches, in order.
  SchedulingRequest Apply(const Process& process, const Thread& thread);

  const std::vector<ThreadRule>& all() const { return rules_; }
  bool has_matched(size_t rule) const { return used_[rule]; }
  // Warns of each rule that no thread has matched.
  void WarnOfUnused(ProcessHost& host) const;

 private:
  const std::vector<ThreadRule> rules_;
  std::vector<bool> used_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_THREAD_RULES_H_
