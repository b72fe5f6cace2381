// The file of --job-trace: a CSV row for each job, written as the run goes on.
// docs/formats.md describes it.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_JOB_TRACE_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_JOB_TRACE_H_

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "shim/observe/trace/names.h"
#include "shim/observe/trace/span_tracker.h"

namespace rtshim::trace {

class JobTrace final : public Listener {
 public:
  // `write` takes the text, and leaves it empty.
  JobTrace(SpanTracker& tracker, Names& names,
           std::function<void(std::string&)> write);

  void OnJob(const Task& task, const Job& job) override;
  void Finish() { write_(text_); }

 private:
  Names& names_;
  const std::function<void(std::string&)> write_;
  std::string text_;
  // A reader knows threads of one name, in any letter case, as one task.
  std::map<std::string, int64_t> counts_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_JOB_TRACE_H_
