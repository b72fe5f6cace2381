#include "shim/report/report.h"

#include <absl/strings/str_cat.h>

#include <cstring>
#include <string>
#include <vector>

#include "shim/devices/platform.h"
#include "shim/report/figures.h"
#include "shim/report/json.h"
#include "shim/report/output_file.h"
#include "shim/report/summary.h"
#include "shim/runtime/ending.h"
#include "shim/runtime/process.h"
#include "shim/runtime/rules.h"

namespace rtshim {
namespace {

// A copy, since programs rearrange and overwrite their arguments.
constinit std::vector<std::string>* command = nullptr;

std::string ReportComplaint(int64_t error) {
  return absl::StrCat("cannot write the report ",
                      TheProcess().options.report_path, ": ",
                      strerrordesc_np(static_cast<int>(-error)),
                      "; name another file, or make room");
}

bool Report(const Ending& ending) {
  const Process& process = TheProcess();
  if (!process.owner) return true;
  if (ending.cause != Ending::Cause::kError) WarnOfUnusedRules();
  Platform* platform = Platform::Get();
  const bool stored = platform == nullptr || platform->Finish(ending);
  const Figures figures = GatherFigures(ending, *command);
  if (!process.options.quiet && ending.cause != Ending::Cause::kError) {
    Print(Summary(figures));
  }
  const std::string& path = process.options.report_path;
  const int64_t error =
      path.empty() ? 0 : WriteWhole(path, ReportJson(figures));
  if (error != 0) Print("rtshim: " + ReportComplaint(error) + "\n");
  return error == 0 && stored;
}

}  // namespace

void PrepareReport(char** arguments) {
  command = new std::vector<std::string>();
  for (; *arguments != nullptr; ++arguments) command->emplace_back(*arguments);
  const std::string& path = TheProcess().options.report_path;
  if (TheProcess().owner && !path.empty()) {
    if (const int64_t error = CheckWritable(path)) Fail(ReportComplaint(error));
  }
  SetReporter(Report);
}

}  // namespace rtshim
