#include "cli/questions/trial_runner.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <utility>

#include "cli/files.h"
#include "cli/program.h"
#include "cli/sweep/progress.h"
#include "cli/sweep/result.h"
#include "cli/sweep/workspace.h"
#include "target/loader.h"

namespace rtshim::questions {
namespace {

namespace fs = std::filesystem;

Trial ReadTrial(const std::string& folder, const sweep::Result& result) {
  Trial trial;
  trial.verdict = result.verdict;
  trial.is_error = result.outcome == "error";
  trial.report =
      ParseReport(ReadFile(folder + "/report.json"), "").value_or(Report());
  if (result.failed()) {
    trial.Distrust(result.cause.empty() ? result.outcome : result.cause);
  }
  return trial;
}

// Every run gets the same from the environment, and writes nothing outside its
// folder.
void TakeEnvironment(Launch& launch) {
  const char* settings = std::getenv("RTSHIM_SET");
  if (settings != nullptr && launch.overrides.empty()) {
    launch.overrides = absl::StrSplit(settings, '\n', absl::SkipWhitespace());
  }
  for (const char* name :
       {"RTSHIM_SET", "RTSHIM_FAIL_ON_MISS", "RTSHIM_TRACE", "RTSHIM_HTML",
        "RTSHIM_PROFILE", "RTSHIM_JOB_TRACE"}) {
    unsetenv(name);
  }
}

}  // namespace

StatusOr<std::unique_ptr<TrialRunner>> TrialRunner::Open(
    sweep::Settings settings, int jobs) {
  Status status = FindProgram(settings.base.command[0]).status();
  status.Update(CheckLaunchFlags(settings.base));
  if (!status.ok()) return status;
  TakeEnvironment(settings.base);
  auto runner = std::make_unique<TrialRunner>(std::move(settings), jobs);
  const char* parent = std::getenv("TMPDIR");
  if (parent == nullptr || *parent == '\0') parent = "/tmp";
  std::string folder = absl::StrCat(parent, "/rtshim-XXXXXX");
  if (mkdtemp(folder.data()) == nullptr) {
    return Failure(absl::StrCat("cannot make a folder in ", parent, ": ",
                                std::strerror(errno),
                                "; set TMPDIR to another"));
  }
  runner->folder_ = folder;
  // With this ending, no private copy of the current folder takes it in.
  runner->settings_.folder = folder + "/trials" + sweep::kRunsExtension;
  std::error_code error;
  fs::create_directory(runner->settings_.folder, error);
  if (error) return Failure(folder + ": " + error.message());
  return runner;
}

TrialRunner::TrialRunner(sweep::Settings settings, int jobs)
    : settings_(std::move(settings)),
      runner_(std::in_place, settings_, jobs, signals_) {}

TrialRunner::~TrialRunner() {
  runner_.reset();  // Ends the runs.
  std::error_code ignored;
  if (!folder_.empty()) fs::remove_all(folder_, ignored);
}

StatusOr<std::vector<Trial>> TrialRunner::Do(
    std::vector<sweep::Run> runs, const std::function<void(size_t)>& show) {
  for (sweep::Run& run : runs) {
    run.folder = absl::StrCat(settings_.folder, "/", started_++);
  }
  const Status status =
      runner_->Do(runs.size(), [&](size_t i) { return runs[i]; }, show);
  if (!status.ok()) return status;
  if (stop() != 0) return Failure("stopped");
  std::vector<Trial> trials;
  for (const sweep::Run& run : runs) {
    trials.push_back(
        ReadTrial(run.folder, sweep::LoadResult(run.folder, settings_.timeout)
                                  .value_or(sweep::Result())));
    std::error_code ignored;
    fs::remove_all(run.folder, ignored);
  }
  return trials;
}

StatusOr<std::vector<Trial>> TrialRunner::Try(
    const std::vector<Variation>& variations) {
  std::vector<sweep::Run> runs;
  for (const Variation& variation : variations) {
    sweep::Run& run = runs.emplace_back(sweep::Run{settings_.base, {}, ""});
    for (const std::string& setting : variation.settings) run.Assign(setting);
    if (run.launch.until.empty() && std::getenv("RTSHIM_UNTIL") == nullptr) {
      run.launch.until = variation.until;
    }
  }
  runs_ += runs.size();
  sweep::Progress bar(runs_, runs.size());
  auto trials = Do(runs, [&](size_t left) { bar.Show(left); });
  // A log gets a line for each round, unless that would add to an error.
  if (trials.ok() && !bar.is_shown() &&
      !std::ranges::all_of(*trials, &Trial::is_error)) {
    std::cerr << "rtshim: round " << ++rounds_ << ": " << runs_
              << (runs_ == 1 ? " run" : " runs") << " done\n";
  }
  return trials;
}

StatusOr<std::function<Status(const std::string&)>>
TrialRunner::TargetLoader() {
  const Launch& base = settings_.base;
  std::string toml;
  if (base.target.empty()) {
    Launch launch;
    launch.command = base.command;
    launch.until = "1ns";
    const auto trials = Do({{launch, {}, ""}}, [](size_t) {});
    if (!trials.ok()) return trials.status();
    const Trial& start = trials->front();
    if (start.report.target.empty())
      return Failure("the run failed: " + start.fault);
    const StatusOr<Target> built_for = ParseTarget("", start.report.target);
    if (!built_for.ok()) return built_for.status();
    toml = TargetToToml(*built_for);
  } else if (const Status alone = LoadTarget(base.target, {}).status();
             !alone.ok()) {
    return alone;
  }
  return [base, toml](const std::string& setting) {
    std::vector<std::string> overrides = base.overrides;
    overrides.push_back(setting);
    return (base.target.empty() ? ParseTarget(toml, overrides)
                                : LoadTarget(base.target, overrides))
        .status();
  };
}

}  // namespace rtshim::questions
