// What threads and locks are called in the summary, the trace and the page.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_NAMES_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_NAMES_H_

#include <deque>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "osmodel/sched/dispatcher.h"
#include "osmodel/sched/task.h"
#include "osmodel/sched/wait_key.h"
#include "shim/observe/trace/worst_jobs.h"

namespace rtshim::trace {

// For the trace, which is streamed: `text` as a JSON string. What is not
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
    std::function<std::string(const Task&)> thread;
    std::function<std::string(WaitKey)> symbol;  // Empty if it has none.
  };

  Names(const Dispatcher& kernel, Sources sources)
      : kernel_(kernel), sources_(std::move(sources)) {}

  const Name& OfTask(int task);
  // Objects are numbered from 0, in order of first use.
  int NumberOf(WaitKey object);
  const Name& OfObject(int number) const { return objects_[number]; }
  int objects() const { return static_cast<int>(objects_.size()); }

  // "preempted by sensor", "blocked on mutex lock, held by logger".
  std::string Describe(const Share& share);
  // One line with the largest shares.
  std::string Describe(const WorstJob& worst);
  // The report's `worst_job`.
  nlohmann::ordered_json ToJson(const WorstJob& worst);

 private:
  struct TaskName {
    std::optional<std::string> given;  // When `name` was looked up.
    Name name;
  };

  const Dispatcher& kernel_;
  const Sources sources_;
  std::deque<TaskName> tasks_;
  std::map<WaitKey, int> numbers_;
  std::deque<Name> objects_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_NAMES_H_
