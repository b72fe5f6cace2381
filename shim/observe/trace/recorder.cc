#include "shim/observe/trace/recorder.h"

#include <absl/strings/str_cat.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <algorithm>
#include <cstring>

#include "shim/native/host/host.h"
#include "shim/native/host/symbols.h"
#include "shim/simulation/diagnosis.h"
#include "shim/simulation/ending.h"
#include "shim/native/service_stack.h"
#include "shim/native/watchdog.h"
#include "shim/observe/trace/progress.h"

namespace rtshim::trace {
namespace {

constexpr char kFrame[] = "../share/rtshim/pages/run.html";
constexpr std::string_view kDataMarker = "@DATA@";

constinit Progress* progress = nullptr;

std::string ThreadName(const Task& task) {
  std::string name;
  RunOnServiceStack([&] { name = DisplayName(AsThread(task)); });
  return name;
}

std::string Symbol(const void* object) {
  std::string name;
  RunOnServiceStack([&] { name = host::VariableAt(object); });
  return name;
}

// The page without its data, from the installation that the runtime is in.
std::string ReadFrame() {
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
    Fail(path + " is missing or damaged; install rtshim again");
  }
  return frame;
}

void ShowProgress() {
  if (TheProcess().owner)
    progress->Show(TheKernel().now(), TheKernel().limit());
}

}  // namespace

Recorder::Recorder(Process& process)
    : tracker_(process.kernel), names_(process.kernel, {ThreadName, Symbol}) {
  const Options& options = process.options;
  if (!options.html_path.empty()) {
    frame_ = ReadFrame();
    page_.emplace(tracker_, names_, worst_jobs_);
  }
  if (!options.trace_path.empty()) StartTrace(options.trace_path);
  if (page_ || trace_) process.lock_observer = &tracker_;
  termios terminal{};
  if (!options.quiet &&
      host::Call(SYS_ioctl, MessageFile(), TCGETS, &terminal) == 0) {
    progress = new Progress(MessageFile());
    CallOnEveryTick(ShowProgress);
  }
}

void Recorder::StartTrace(const std::string& path) {
  file_.emplace(path, ChromeTrace::kClosing);
  trace_.emplace(tracker_, names_, [this](std::string& text) {
    const bool was_good = file_->error() == 0;
    file_->Write(text);
    // The run goes on for the sake of its other results.
    if (was_good && file_->error() != 0 && trace_) {
      WarnOnce(absl::StrCat("the trace stops here: ",
                            strerrordesc_np(file_->error())));
    }
  });
  if (file_->error() != 0) Fail(TraceComplaint());
}

std::string Recorder::TraceComplaint() const {
  return absl::StrCat("cannot write the trace ", file_->path(), ": ",
                      strerrordesc_np(file_->error()),
                      "; name another file, or make room");
}

bool Recorder::Finish() {
  if (progress != nullptr) progress->Clear();
  tracker_.Close();
  if (!trace_) return true;
  trace_->Finish();
  file_->Close();
  if (file_->error() != 0) Print("rtshim: " + TraceComplaint() + "\n");
  return file_->error() == 0;
}

std::string Recorder::DescribeWorstJob(const Task& task) {
  const WorstJob* worst = worst_jobs_.Of(task);
  return worst != nullptr ? names_.Describe(*worst) : "";
}

std::string Recorder::WorstJobJson(const Task& task) {
  const WorstJob* worst = worst_jobs_.Of(task);
  return worst != nullptr ? names_.ToJson(*worst) : "null";
}

std::string Recorder::Page(const std::string& report) {
  return frame_.replace(frame_.find(kDataMarker), kDataMarker.size(),
                        page_->ToJson(report));
}

}  // namespace rtshim::trace
