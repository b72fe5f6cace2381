#include "shim/observe/report/report.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <cstring>
#include <string>
#include <vector>

#include "base/host/output_file.h"
#include "shim/simulation/platform.h"
#include "shim/observe/report/figures.h"
#include "shim/observe/report/json.h"
#include "shim/observe/report/summary.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/process.h"
#include "shim/simulation/rules.h"
#include "shim/observe/trace/recorder.h"

namespace rtshim {
namespace {

// A copy, since programs rearrange and overwrite their arguments.
constinit std::vector<std::string>* command = nullptr;
constinit trace::Recorder* recorder = nullptr;

std::string CannotWrite(const char* what, const std::string& path,
                        int64_t error) {
  return absl::StrCat("cannot write the ", what, " ", path, ": ",
                      strerrordesc_np(static_cast<int>(-error)),
                      "; name another file, or make room");
}

void Check(const char* what, const std::string& path) {
  const int64_t error = path.empty() ? 0 : host::CheckWritable(path);
  if (error != 0) Fail(CannotWrite(what, path, error));
}

bool Store(const char* what, const std::string& path, const std::string& text) {
  const int64_t error = host::WriteWhole(path, text);
  if (error != 0) Print("rtshim: " + CannotWrite(what, path, error) + "\n");
  return error == 0;
}

bool Report(const Ending& ending) {
  const Process& process = TheProcess();
  if (!process.owner) return true;
  bool stored = recorder->Finish();
  if (ending.cause != Ending::Cause::kError) WarnOfUnusedRules();
  if (Platform* platform = Platform::Get()) stored &= platform->Finish(ending);
  Figures figures = GatherFigures(ending, *command);
  figures.recorder = recorder;
  const Options& options = process.options;
  if (!options.quiet && ending.cause != Ending::Cause::kError) {
    Print(Summary(figures));
  }
  if (!options.profile_path.empty()) {
    stored &= Store("profile", options.profile_path,
                    figures.profile.Callgrind(absl::StrJoin(*command, " ")));
  }
  if (!options.tally_path.empty()) {
    stored &= Store("counts", options.tally_path, TallyText(figures.tally));
  }
  if (options.report_path.empty() && options.html_path.empty()) return stored;
  const std::string report = ReportJson(figures);
  if (!options.report_path.empty()) {
    stored &= Store("report", options.report_path, report);
  }
  if (!options.html_path.empty()) {
    stored &= Store("page", options.html_path, recorder->Page(report));
  }
  return stored;
}

}  // namespace

void PrepareReport(char** arguments) {
  command = new std::vector<std::string>();
  for (; *arguments != nullptr; ++arguments) command->emplace_back(*arguments);
  Process& process = TheProcess();
  if (process.owner) {
    Check("report", process.options.report_path);
    Check("profile", process.options.profile_path);
    Check("page", process.options.html_path);
    recorder = new trace::Recorder(process);
  }
  SetReporter(Report);
}

}  // namespace rtshim
