// Everything that watches a run for the people who started it.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_RECORDER_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_RECORDER_H_

#include <optional>
#include <string>

#include "shim/simulation/process.h"
#include "shim/observe/trace/chrome_trace.h"
#include "shim/observe/trace/names.h"
#include "shim/observe/trace/page_data.h"
#include "shim/observe/trace/span_tracker.h"
#include "shim/observe/trace/trace_file.h"
#include "shim/observe/trace/worst_jobs.h"

namespace rtshim::trace {

class Recorder {
 public:
  // Ends the run if the trace or the page cannot be made.
  explicit Recorder(Process& process);

  // The run is over. False, after a message, if the trace is not complete.
  bool Finish();

  // These come after Finish(). A task without jobs gets "" and "null".
  std::string DescribeWorstJob(const Task& task);
  std::string WorstJobJson(const Task& task);
  std::string Page(const std::string& report);

 private:
  void StartTrace(const std::string& path);
  std::string TraceComplaint() const;

  SpanTracker tracker_;
  WorstJobs worst_jobs_{tracker_};
  Names names_;
  std::optional<TraceFile> file_;
  std::optional<ChromeTrace> trace_;
  std::optional<PageData> page_;
  std::string frame_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_RECORDER_H_
