// What threads and locks are called in the summary, the trace and the page.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_NAMES_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_NAMES_H_

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "osmodel/sched/dispatcher.h"
#include "shim/observe/trace/worst_jobs.h"

namespace rtshim::trace {

// `text` as a JSON string that can also stand in a script element. What is not
// UTF-8, such as a name that Linux's limit cut short, becomes U+FFFD.
std::string JsonText(std::string_view text);

// "mutex", "condition variable" and so on.
const char* WaitName(WaitKind wait);

class Names {
 public:
  // The objects beyond this many share the last number.
  static constexpr int kMostObjects = 1000;

  struct Name {
    std::string plain;
    std::string json;
  };

  // These may be slow, and are asked once for each name.
  struct Sources {
    std::string (*thread)(const Task& task);
    std::string (*symbol)(const void* object);  // Empty if it has none.
  };

  Names(const Kernel& kernel, Sources sources)
      : kernel_(kernel), sources_(sources) {}

  const Name& OfTask(int task);
  // Objects are numbered from 0, in order of first use.
  int NumberOf(const void* object);
  const Name& OfObject(int number) const { return objects_[number]; }
  int objects() const { return static_cast<int>(objects_.size()); }

  // "preempted by sensor", "blocked on mutex lock, held by logger".
  std::string Describe(const Share& share);
  // One line with the largest shares.
  std::string Describe(const WorstJob& worst);
  // The report's `worst_job`.
  std::string ToJson(const WorstJob& worst);

 private:
  struct TaskName {
    std::optional<std::string> given;  // When `name` was looked up.
    Name name;
  };

  const Kernel& kernel_;
  const Sources sources_;
  std::deque<TaskName> tasks_;
  std::map<const void*, int> numbers_;
  std::deque<Name> objects_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_NAMES_H_
