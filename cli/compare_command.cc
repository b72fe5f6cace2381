#include <absl/strings/numbers.h>
#include <absl/strings/str_format.h>
#include <absl/strings/strip.h>

#include <cmath>
#include <iostream>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "cli/command.h"
#include "cli/compare_reports.h"
#include "cli/files.h"
#include "cli/job_trace.h"

namespace rtshim {
namespace {

struct Options {
  std::string reference;
  std::string simulated;
  double tolerance = 0.5;
  double job_tolerance = HUGE_VAL;
  bool json = false;
};

// Lets a percentage carry its sign.
std::string CheckPercent(std::string& text) {
  text = std::string(absl::StripAsciiWhitespace(absl::StripSuffix(text, "%")));
  double value = 0;
  return absl::SimpleAtod(text, &value) && value >= 0
             ? ""
             : "give a percentage, such as 0.5";
}

// Why the traces do not match, or nothing.
std::string Verdict(const Comparison& comparison, const Options& options) {
  const ResponseError& all = comparison.all;
  if (all.unpaired > 0) {
    return absl::StrFormat("%s (jobs in only one trace: %d)",
                           comparison.first_unpaired, all.unpaired);
  }
  if (all.mean_percent() > options.tolerance) {
    return absl::StrFormat("the mean error is above the tolerance of %g%%",
                           options.tolerance);
  }
  if (all.largest_percent > options.job_tolerance) {
    return absl::StrFormat("the largest error is above the tolerance of %g%%",
                           options.job_tolerance);
  }
  return "";
}

void PrintTable(const Comparison& comparison) {
  std::cout << absl::StrFormat("%-16s %8s %9s %9s %10s\n", "task", "jobs",
                               "mean", "largest", "worst job");
  for (const auto& [task, error] : comparison.tasks) {
    std::cout << absl::StrFormat("%-16s %8d %8.3f%% %8.3f%% %10d", task,
                                 error.jobs, error.mean_percent(),
                                 error.largest_percent, error.worst_job);
    if (error.unpaired > 0) std::cout << "  " << error.unpaired << " unpaired";
    std::cout << "\n";
  }
  std::cout << absl::StrFormat(
      "mean error %.3f%%, largest error %.3f%%, over %d jobs\n",
      comparison.all.mean_percent(), comparison.all.largest_percent,
      comparison.all.jobs);
}

void AddFigures(const ResponseError& error, nlohmann::ordered_json& out) {
  out["jobs"] = error.jobs;
  out["unpaired_jobs"] = error.unpaired;
  out["mean_error_percent"] = error.mean_percent();
  out["max_error_percent"] = error.largest_percent;
}

void PrintJson(const Comparison& comparison, bool passed) {
  nlohmann::ordered_json out = {{"format", 1}, {"passed", passed}};
  AddFigures(comparison.all, out);
  for (const auto& [task, error] : comparison.tasks) {
    AddFigures(error, out["tasks"][task]);
    out["tasks"][task]["worst_job"] = error.worst_job;
  }
  std::cout << out.dump(2) << "\n";
}

struct Input {
  std::string path;
  std::string bytes;
};

StatusOr<JobTrace> TraceIn(Input input) {
  const StatusOr<std::string> text = DecodeText(std::exchange(input.bytes, {}));
  if (!text.ok()) return Failure(input.path + ": " + text.status().message());
  return ParseJobTrace(*text, input.path);
}

StatusOr<int> RunOnReports(const Input& first, const Input& second,
                           const Options& options) {
  const StatusOr<Report> before = ParseReport(first.bytes, first.path);
  if (!before.ok()) return before.status();
  const StatusOr<Report> after = ParseReport(second.bytes, second.path);
  if (!after.ok()) return after.status();
  if (std::isfinite(options.job_tolerance)) {
    return Failure(
        "--job-tolerance: a report has no single jobs; give --tolerance");
  }
  const ReportChanges changes =
      CompareReports(*before, *after, options.tolerance);
  std::cout << (options.json ? ChangesAsJson : ChangesAsText)(*before, *after,
                                                              changes);
  for (const std::string& regression : changes.regressions) {
    std::cerr << "rtshim: " << regression << "\n";
  }
  return changes.regressions.empty() ? 0 : 1;
}

StatusOr<int> RunOnTraces(Input first, Input second, const Options& options) {
  const StatusOr<JobTrace> reference = TraceIn(std::move(first));
  if (!reference.ok()) return reference.status();
  const StatusOr<JobTrace> simulated = TraceIn(std::move(second));
  if (!simulated.ok()) return simulated.status();
  const Comparison comparison = Compare(*reference, *simulated);
  const std::string verdict = Verdict(comparison, options);
  if (options.json) {
    PrintJson(comparison, verdict.empty());
  } else {
    PrintTable(comparison);
  }
  if (verdict.empty()) return 0;
  std::cerr << "rtshim: " << verdict << "\n";
  return 1;
}

StatusOr<int> Run(const Options& options) {
  std::vector<Input> inputs;
  for (const std::string& path : {options.reference, options.simulated}) {
    StatusOr<std::string> bytes = ReadInput(path, kMaxTraceBytes);
    if (!bytes.ok()) return bytes.status();
    inputs.push_back({path, *std::move(bytes)});
  }
  const bool is_report = LooksLikeReport(inputs[0].bytes);
  if (is_report != LooksLikeReport(inputs[1].bytes)) {
    return Failure(absl::StrFormat(
        "%s is JSON and %s is not; give two reports, or two job traces",
        inputs[is_report ? 0 : 1].path, inputs[is_report ? 1 : 0].path));
  }
  if (is_report) return RunOnReports(inputs[0], inputs[1], options);
  return RunOnTraces(std::move(inputs[0]), std::move(inputs[1]), options);
}

}  // namespace

Command AddCompareCommand(CLI::App& parent) {
  auto options = std::make_shared<Options>();
  CLI::App* app = parent.add_subcommand(
      "compare", "Compare two reports, or two job traces");
  app->footer(
      "Examples:\n  rtshim compare before.json after.json --tolerance 5\n  "
      "rtshim run -- ./app > simulated.csv && rtshim compare "
      "board.csv simulated.csv --tolerance 1\n\n"
      "For reports, the exit status is 1 on a new miss, lost jobs, a worse "
      "verdict, or a worst\nresponse that grew by more than the tolerance.\n"
      "A trace is a CSV file with the columns task, job and response_ns.\n"
      "For traces, the exit status is 1 above a tolerance, or if a job is in "
      "only one "
      "trace.");
  const CLI::Validator percent(CheckPercent, "");
  app->add_option("REFERENCE", options->reference,
                  "The earlier report, or the trace from the board or the ISS")
      ->required();
  app->add_option("SIMULATED", options->simulated,
                  "The later report, or the trace from rtshim")
      ->required();
  app->add_option("--tolerance", options->tolerance,
                  "The growth of a worst response, or the mean error of a "
                  "trace, to allow")
      ->type_name("PERCENT")
      ->transform(percent)
      ->capture_default_str();
  app->add_option("--job-tolerance", options->job_tolerance,
                  "The error to allow in any one job")
      ->type_name("PERCENT")
      ->transform(percent);
  app->add_flag("--json", options->json, "Print JSON instead of a table");
  return {app, [options] { return Run(*options); }};
}

}  // namespace rtshim
