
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
  if (!options.trace_path.empty()) StartTrace(options.trace_path);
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

void Recorder::StartTrace(const std::string& path) {
  file_.emplace(path, ChromeTrace::kClosing);
  trace_.emplace(tracker_, names_, [this](std::string& text) {
    const bool was_good = file_->error() == 0;
    file_->Write(text);
    // The run goes on for the sake of its other results.
    if (was_good && file_->error() != 0 && trace_) {
      simulation_.Warn(absl::StrCat("the trace stops here: ",
                                    strerrordesc_np(file_->error())));
    }
  });
  if (file_->error() != 0) simulation_.Fail(TraceComplaint());
}

std::string Recorder::TraceComplaint() const {
  return absl::StrCat("cannot write the trace ", file_->path(), ": ",
                      strerrordesc_np(file_->error()),
                      "; name another file, or make room");
}

bool Recorder::Finish() {
  if (progress_) progress_->Clear();
  tracker_.Close();
  if (!trace_) return true;
  trace_->Finish();
  file_->Close();
  if (file_->error() != 0)
    simulation_.messages().Print("rtshim: " + TraceComplaint() + "\n");
  return file_->error() == 0;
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
