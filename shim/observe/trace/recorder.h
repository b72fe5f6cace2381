// Everything that watches a run for the people who started it.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_RECORDER_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_RECORDER_H_

#include <functional>
#include <list>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "shim/observe/trace/chrome_trace.h"
#include "shim/observe/trace/job_trace.h"
#include "shim/observe/trace/page_data.h"
#include "shim/observe/trace/progress.h"
#include "shim/observe/trace/trace_file.h"
#include "shim/simulation/simulation.h"

namespace rtshim::trace {

class Recorder {
 public:
  // Ends the run if a trace or the page cannot be made.
  explicit Recorder(Simulation& simulation);

  // The run is over. False, after a message, if a trace is not complete.
  bool Finish();

  // These come after Finish(). A task without jobs gets "" and null.
  std::string DescribeWorstJob(const Task& task);
  nlohmann::ordered_json WorstJobJson(const Task& task);
  std::string Page(const nlohmann::ordered_json& report);

 private:
  struct Stream {
    const char* what;
    TraceFile file;
  };

  // Ends the run if the file cannot be made.
  std::function<void(std::string&)> Open(const char* what,
                                         const std::string& path,
                                         const std::string& closing);
  static std::string ComplaintOf(const Stream& stream);
  std::string SymbolOf(WaitKey object);

  Simulation& simulation_;
  SpanTracker tracker_;
  WorstJobs worst_jobs_{tracker_};
  Names names_;
  std::list<Stream> streams_;
  std::optional<ChromeTrace> trace_;
  std::optional<JobTrace> job_trace_;
  std::optional<PageData> page_;
  bool has_started_ = false;
  std::string frame_;
  std::optional<Progress> progress_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_RECORDER_H_
