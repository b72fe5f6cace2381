#include <absl/strings/str_cat.h>
#include <fcntl.h>
#include <sys/file.h>

#include <cstdio>
#include <filesystem>
#include <iostream>
#include <memory>

#include "cli/command.h"
#include "cli/files.h"
#include "cli/runs_options.h"
#include "cli/sweep/local.h"
#include "cli/sweep/page.h"
#include "cli/sweep/slurm.h"
#include "cli/sweep/table.h"
#include "cli/sweep/workspace.h"

namespace rtshim {
namespace {

namespace fs = std::filesystem;

struct Options : RunsOptions {
  sweep::SlurmSettings slurm;
  std::vector<std::string> lists;
  std::string out;
  std::string html;
  std::string goal = sweep::kMetrics[sweep::kWorstResponse];
  bool on_slurm = false;
};

StatusOr<sweep::Plan> MakePlan(const Options& options) {
  sweep::Settings settings = options.settings;
  settings.folder = options.out + sweep::kRunsExtension;
  for (const std::string& list : options.lists) {
    StatusOr<sweep::Axis> axis = sweep::ParseAxis(list);
    if (!axis.ok()) return axis.status();
    settings.axes.push_back(*std::move(axis));
  }
  return sweep::Plan::Make(std::move(settings));
}

// The command with which a Slurm job does its share.
std::vector<std::string> JobCommand(const Options& options) {
  const sweep::Settings& settings = options.settings;
  std::vector<std::string> words = {fs::read_symlink("/proc/self/exe"), "sweep",
                                    "--jobs=1", "--out=" + options.out,
                                    absl::StrCat("--trials=", settings.trials)};
  for (const std::string& list : options.lists)
    words.push_back("--vary=" + list);
  if (!options.timeout.empty()) words.push_back("--timeout=" + options.timeout);
  if (!settings.input.empty()) words.push_back("--input=" + settings.input);
  if (settings.shared_folder) words.emplace_back("--shared-folder");
  for (const std::string& word : LaunchArguments(settings.base)) {
    words.push_back(word);
  }
  return words;
}

std::vector<size_t> Unfinished(const sweep::Plan& plan, size_t first,
                               size_t count) {
  std::vector<size_t> runs;
  for (size_t run = first; run < std::min(first + count, plan.runs()); ++run) {
    if (!sweep::LoadResult(plan.At(run).folder, plan.settings().timeout)) {
      runs.push_back(run);
    }
  }
  return runs;
}

// Checks the output, and locks the sweep's folder until this process ends.
Status Claim(const Options& options, const std::string& folder) {
  std::vector<std::string> inputs = LaunchInputs(options.settings.base);
  inputs.push_back(options.settings.input);
  const Status writable = CheckOutputFiles({options.out, options.html}, inputs);
  if (!writable.ok()) return writable;
  std::error_code error;
  if (fs::is_other(options.out, error)) {
    return Failure("--out: give a regular file; the runs are kept beside it");
  }
  fs::create_directory(folder, error);
  if (error) return Failure(folder + ": " + error.message());
  const int lock = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (flock(lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) {
    return OkStatus();
  }
  return Failure("another sweep is writing " + options.out +
                 "; wait for it, or choose another --out");
}

StatusOr<int> Report(const Options& options, const sweep::Plan& plan,
                     const std::map<size_t, std::string>& fates, int stop) {
  std::vector<sweep::Result> results(plan.runs());
  for (const auto& [run, fate] : fates) results[run] = {"cancelled", fate, {}};
  for (size_t run = 0; run < results.size(); ++run) {
    results[run] =
        sweep::LoadResult(plan.At(run).folder, plan.settings().timeout)
            .value_or(results[run]);
  }
  const std::vector<sweep::Row> rows = sweep::MakeRows(plan, results);
  const auto goal = static_cast<sweep::Metric>(
      std::ranges::find(sweep::kMetrics, options.goal) -
      sweep::kMetrics.begin());
  Status written = WriteFile(options.out, sweep::ToCsv(plan, rows));
  if (!options.html.empty()) {
    written.Update(sweep::WritePage(options.html, plan, rows, goal));
  }
  if (!written.ok()) return written;
  if (stop != 0 || !fates.empty()) {
    std::cerr << "rtshim: " << Unfinished(plan, 0, plan.runs()).size()
              << " runs are not done; the same command does them\n";
    if (stop != 0) return 128 + stop;
  }
  if (std::ranges::count(results, "error", &sweep::Result::outcome) ==
      std::ssize(results)) {
    return Failure("every run failed: " + results[0].cause);
  }
  std::cout << sweep::Digest(plan, rows, goal);
  return 0;
}

StatusOr<int> Run(Options& options) {
  Status status = options.Complete();
  if (!status.ok()) return status;
  const StatusOr<sweep::Plan> plan = MakePlan(options);
  if (!plan.ok()) return plan.status();
  size_t first = 0;
  size_t count = plan->runs();
  const char* share = std::getenv(sweep::kShareVariable);
  const bool is_job =
      share != nullptr && std::sscanf(share, "%zu %zu", &first, &count) == 2;
  unsetenv(sweep::kShareVariable);
  if (!is_job) status = Claim(options, plan->settings().folder);
  if (!status.ok()) return status;

  const std::vector<size_t> runs = Unfinished(*plan, first, count);
  if (!is_job && runs.size() < count) {
    std::cerr << "rtshim: " << count - runs.size() << " of " << count
              << " runs are already done in " << plan->settings().folder
              << "\n";
  }
  sweep::Signals signals;
  std::map<size_t, std::string> fates;
  if (!runs.empty() && options.on_slurm) {
    options.slurm.command = JobCommand(options);
    const auto ended = sweep::RunOnSlurm(*plan, runs, options.slurm, signals);
    status = ended.status();
    if (ended.ok()) fates = *ended;
  } else if (!runs.empty()) {
    status = sweep::RunLocally(*plan, runs, options.jobs, signals);
  }
  if (!status.ok()) return status;
  if (is_job) return signals.stop() == 0 ? 0 : 128 + signals.stop();
  return Report(options, *plan, fates, signals.stop());
}

}  // namespace

Command AddSweepCommand(CLI::App& parent) {
  auto options = std::make_shared<Options>();
  sweep::Settings& settings = options->settings;
  CLI::App* app = parent.add_subcommand(
      "sweep", "Run a program on every combination of some settings");
  app->footer(
      "Example:\n  rtshim sweep --vary cpu.cores=1,2,4 --vary "
      "cpu.clock=600MHz,1.2GHz --until 10s --out sweep.csv -- ./app\n\n"
      "The runs are kept in FILE.runs/, and the same command resumes the "
      "sweep.");
  app->add_option("--vary", options->lists,
                  "A key of the target, 'target' or env.NAME, and its values; "
                  "1..9 is a range")
      ->type_name("KEY=A,B,C")
      ->allow_extra_args(false);
  app->add_option("--out", options->out, "Write a CSV row for each point")
      ->type_name("FILE")
      ->required();
  app->add_option("--html", options->html, "Write a page of plots")
      ->type_name("FILE");
  AddRunsOptions(*app, *options);
  app->add_option("--trials", settings.trials,
                  "Run each point with the jitter seeds 1 to N")
      ->type_name("N")
      ->check(CLI::Range(1, int{sweep::kMaxRuns}).description(""));
  app->add_option("--best", options->goal,
                  "What ranks points with the same verdict and misses")
      ->check(CLI::IsMember(std::vector<std::string>(sweep::kMetrics.begin(),
                                                     sweep::kMetrics.end())))
      ->capture_default_str();
  CLI::Option* slurm =
      app->add_flag("--slurm", options->on_slurm, "Submit the runs to Slurm");
  app->add_option("--sbatch", options->slurm.sbatch_options,
                  "An option for sbatch, as in --sbatch=--partition=short")
      ->type_name("OPTION")
      ->allow_extra_args(false)
      ->needs(slurm);
  app->add_option("--runs-per-job", options->slurm.runs_per_job,
                  "By default, as few as keep the jobs to 1000")
      ->type_name("N")
      ->check(CLI::Range(size_t{1}, sweep::kMaxRuns).description(""))
      ->needs(slurm);
  return {app, [options] { return Run(*options); }, &settings.base.command};
}

}  // namespace rtshim
