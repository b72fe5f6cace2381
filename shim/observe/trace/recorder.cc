
#include "shim/observe/trace/recorder.h"

#include <absl/strings/str_cat.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "base/host/call.h"

namespace rtshim::trace {
namespace {

constexpr char kFrame[] = "../share/rtshim/pages/run.html";
constexpr std::string_view kDataMarker = "@DATA@";

// The page without its data, from the installation that the runtime is in.
std::string ReadFrame(ProcessHost& process) {
  Dl_info library{};
  dladdr(kFrame, &library);
  std::string path = library.dli_fname;
  path = path.substr(0, path.rfind('/') + 1) + kFrame;
  const int64_t file = host::Call(SYS_open, path.c_str(), O_RDONLY | O_CLOEXEC);
  std::string frame(
      std::max<int64_t>(host::Call(SYS_lseek, file, 0, SEEK_END), 0), '\0');
  host::Call(SYS_pread64, file, frame.data(), frame.size(), 0);
  host::Call(SYS_close, file);
  if (frame.find(kDataMarker) == std::string::npos) {
    process.Fail(path + " is missing or damaged; install rtshim again");
  }
  return frame;
}

}  // namespace

Recorder::Recorder(Simulation& simulation)
    : simulation_(simulation),
      tracker_(simulation.kernel()),
      names_(
          simulation.kernel(),
          {[this](const Task& task) { return simulation_.DisplayName(task); },
           [this](WaitKey object) { return SymbolOf(object); }}) {
  const Options& options = simulation.options();
  if (!options.html_path.empty()) {
    frame_ = ReadFrame(simulation);
    page_.emplace(tracker_, names_, worst_jobs_);
  }
  if (!options.trace_path.empty())
    trace_.emplace(tracker_, names_,
                   Open("trace", options.trace_path, ChromeTrace::kClosing));
  if (!options.job_trace_path.empty())
    job_trace_.emplace(tracker_, names_,
                       Open("job trace", options.job_trace_path, ""));
  for (const Stream& stream : streams_) {
    if (stream.file.error() != 0) simulation_.Fail(ComplaintOf(stream));
  }
  has_started_ = true;
  if (page_ || trace_) simulation.kernel().set_lock_observer(tracker_);
  const int file = simulation.messages().file();
  termios terminal{};
  if (!options.quiet && host::Call(SYS_ioctl, file, TCGETS, &terminal) == 0) {
    progress_.emplace(file);
    simulation.executor().CallPeriodically([this] {
      const Kernel& kernel = simulation_.kernel();
      if (simulation_.is_owner()) progress_->Show(kernel.now(), kernel.limit());
    });
  }
}

std::string Recorder::SymbolOf(WaitKey object) {
  std::string name;
  if (!object.is_in_memory()) return name;
  Executor& executor = simulation_.executor();
  executor.RunAside([&] { name = executor.VariableAt(object.offset()); });
  return name;
}

std::function<void(std::string&)> Recorder::Open(const char* what,
                                                 const std::string& path,
                                                 const std::string& closing) {
  Stream& stream =
      streams_.emplace_back(Stream{what, TraceFile(path, closing)});
  return [this, &stream](std::string& text) {
    const bool was_good = stream.file.error() == 0;
    stream.file.Write(text);
    // The run goes on for the sake of its other results.
    if (was_good && stream.file.error() != 0 && has_started_) {
      simulation_.Warn(absl::StrCat("the ", stream.what, " stops here: ",
                                    strerrordesc_np(stream.file.error())));
    }
  };
}

std::string Recorder::ComplaintOf(const Stream& stream) {
  return absl::StrCat("cannot write the ", stream.what, " ", stream.file.path(),
                      ": ", strerrordesc_np(stream.file.error()),
                      "; name another file, or make room");
}

bool Recorder::Finish() {
  if (progress_) progress_->Clear();
  tracker_.Close();
  if (trace_) trace_->Finish();
  if (job_trace_) job_trace_->Finish();
  bool is_complete = true;
  for (Stream& stream : streams_) {
    stream.file.Close();
    if (stream.file.error() == 0) continue;
    simulation_.messages().Print("rtshim: " + ComplaintOf(stream) + "\n");
    is_complete = false;
  }
  return is_complete;
}

std::string Recorder::DescribeWorstJob(const Task& task) {
  const WorstJob* worst = worst_jobs_.Of(task);
  return worst != nullptr ? names_.Describe(*worst) : "";
}

nlohmann::ordered_json Recorder::WorstJobJson(const Task& task) {
  const WorstJob* worst = worst_jobs_.Of(task);
  return worst != nullptr ? names_.ToJson(*worst) : nlohmann::ordered_json();
}

std::string Recorder::Page(const nlohmann::ordered_json& report) {
  return frame_.replace(frame_.find(kDataMarker), kDataMarker.size(),
                        page_->ToJson(report));
}

}  // namespace rtshim::trace
