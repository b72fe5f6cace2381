
#include "shim/observe/report/report.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <cstdint>
#include <nlohmann/json.hpp>

#include "shim/observe/report/json.h"
#include "shim/observe/report/junit.h"
#include "shim/observe/report/summary.h"

namespace rtshim {
namespace {

std::string CannotWrite(const char* what, const std::string& path,
                        int64_t error) {
  return absl::StrCat("cannot write the ", what, " ", path, ": ",
                      host::ErrorText(-error),
                      "; name another file, or make room");
}

}  // namespace

Reporter::Reporter(Simulation& simulation, char** arguments)
    : simulation_(simulation) {
  for (; *arguments != nullptr; ++arguments) command_.emplace_back(*arguments);
  if (simulation.is_owner()) {
    Check("report", simulation.options().report_path);
    Check("profile", simulation.options().profile_path);
    Check("page", simulation.options().html_path);
    Check("JUnit file", simulation.options().junit_path);
    recorder_.emplace(simulation);
  }
  simulation.set_reporter(
      [this](const Ending& ending) { return Report(ending); });
}

void Reporter::Check(const char* what, const std::string& path) {
  const int64_t error = path.empty() ? 0 : host::CheckWritable(path);
  if (error != 0) simulation_.Fail(CannotWrite(what, path, error));
}

bool Reporter::Store(const char* what, const std::string& path,
                     const std::string& text) {
  const int64_t error = host::WriteWhole(path, text);
  if (error != 0) {
    simulation_.messages().Print("rtshim: " + CannotWrite(what, path, error) +
                                 "\n");
  }
  return error == 0;
}

bool Reporter::FinishHardware(const Ending& ending) {
  if (simulation_.platform() == nullptr) return true;
  const Status status = simulation_.platform()->Finish(ending);
  if (!status.ok())
    simulation_.messages().Print("rtshim: " + status.message() + "\n");
  return status.ok();
}

bool Reporter::Report(const Ending& ending) {
  if (!simulation_.is_owner()) return true;
  bool stored = recorder_->Finish();
  const bool has_results =
      ending.cause != Ending::Cause::kError && !simulation_.has_only_listed();
  if (has_results) {
    simulation_.kernel().rules().WarnOfUnused(simulation_);
  }
  stored &= FinishHardware(ending);
  const Figures figures =
      GatherFigures(simulation_, *recorder_, ending, command_);
  const Options& options = simulation_.options();
  if (!options.quiet && has_results) {
    simulation_.messages().Print(Summary(figures));
  }
  if (!options.junit_path.empty() && !simulation_.has_only_listed()) {
    stored &= Store(
        "JUnit file", options.junit_path,
        JunitXml(command_.empty() ? "" : command_.front(),
                 simulation_.judgement(), options.demands, figures.wall_time));
  }
  if (!options.profile_path.empty()) {
    stored &= Store("profile", options.profile_path,
                    figures.profile.Callgrind(absl::StrJoin(command_, " ")));
  }
  if (!options.tally_path.empty()) {
    stored &=
        Store("counts", options.tally_path, TallyText(figures.code.tally));
  }
  if (options.report_path.empty() && options.html_path.empty()) return stored;
  const nlohmann::ordered_json report = ReportJson(figures);
  if (!options.report_path.empty()) {
    stored &= Store(
        "report", options.report_path,
        report.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) +
            "\n");
  }
  if (!options.html_path.empty()) {
    stored &= Store("page", options.html_path, recorder_->Page(report));
  }
  return stored;
}

}  // namespace rtshim
