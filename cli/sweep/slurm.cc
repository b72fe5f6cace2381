#include "cli/sweep/slurm.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <iostream>

#include "annotate/binary/process.h"
#include "cli/files.h"
#include "cli/sweep/progress.h"
#include "cli/sweep/result.h"

namespace rtshim::sweep {
namespace {

using std::chrono::milliseconds;

constexpr size_t kUsualJobLimit = 1000;
// A controller that is restarting answers again soon.
constexpr int kMostFailedPolls = 5;

constexpr char kScript[] = R"(#!/bin/sh
# Arguments: the log, the array's first job, the runs of a job, the command.
exec >>"$1" 2>&1
export RTSHIM_SWEEP_SHARE="$((($2 + SLURM_ARRAY_TASK_ID) * $3)) $3"
shift 3
exec "$@"
)";

// The most tasks that an array may have.
StatusOr<size_t> ArrayLimit() {
  const StatusOr<std::string> config =
      annotate::Capture({"scontrol", "show", "config"});
  if (!config.ok()) return config.status();
  size_t limit = kMaxRuns;
  for (const char* key : {"\nMaxArraySize", "max_array_tasks"}) {
    const size_t at = config->find('=', config->find(key));
    if (at == std::string::npos) continue;
    limit = std::min(limit, std::strtoul(&(*config)[at + 1], nullptr, 10));
  }
  if (limit > 0) return limit;
  return Failure(
      "this cluster has job arrays turned off; run the sweep without --slurm");
}

class Queue {
 public:
  Queue(const Plan& plan, std::vector<size_t>& runs, Signals& signals)
      : plan_(plan),
        runs_(runs),
        signals_(signals),
        folder_(std::filesystem::canonical(plan.settings().folder)),
        name_(
            absl::StrFormat("rtshim-%016x", std::hash<std::string>()(folder_))),
        progress_(plan.runs(), runs.size()) {}

  // Gives the array's id. `jobs` are numbered from `first`.
  StatusOr<std::string> Submit(const SlurmSettings& settings, size_t first,
                               const std::vector<size_t>& jobs) const {
    const std::string script = folder_ + "/job.sh";
    const Status written = WriteFile(script, kScript);
    if (!written.ok()) return written;
    std::vector<std::string> command = settings.sbatch_options;
    command.insert(command.begin(), {"sbatch", "--output=/dev/null"});
    command.insert(
        command.end(),
        {"--parsable", "--job-name=" + name_,
         "--array=" + absl::StrJoin(jobs, ","), script, folder_ + "/slurm.log",
         absl::StrCat(first), absl::StrCat(settings.runs_per_job)});
    command.insert(command.end(), settings.command.begin(),
                   settings.command.end());
    const StatusOr<std::string> answer = annotate::Capture(command);
    if (!answer.ok()) return answer;
    return answer->substr(0, answer->find_first_of(";\n"));
  }

  // Waits until no job of the sweep is left, and drops the runs that are done.
  Status Drain() {
    int failures = 0;
    for (milliseconds pause(250);; pause = std::min(pause * 5 / 4, kLongest)) {
      const StatusOr<std::string> jobs = List({"--format=%i"});
      failures = jobs.ok() ? 0 : failures + 1;
      if (failures == kMostFailedPolls) return jobs.status();
      std::erase_if(runs_, [&](size_t run) {
        return LoadResult(plan_.At(run).folder, plan_.settings().timeout);
      });
      if (jobs.ok() && jobs->empty()) return OkStatus();
      progress_.Show(runs_.size());
      signals_.Sleep(pause);
      if (signals_.stop() != 0) {
        return annotate::Capture({"scancel", user_, "--name=" + name_})
            .status();
      }
    }
  }

  // By "ARRAY_INDEX", for the jobs that Slurm still remembers.
  std::map<std::string, std::string> States() const {
    const std::string lines =
        List({"--states=all", "--array", "--format=%i %T"}).value_or("");
    return absl::StrSplit(lines, absl::ByAnyChar(" \n"), absl::SkipEmpty());
  }

 private:
  static constexpr milliseconds kLongest{10'000};

  StatusOr<std::string> List(std::vector<std::string> options) const {
    options.insert(options.begin(),
                   {"squeue", "--noheader", user_, "--name=" + name_});
    return annotate::Capture(options);
  }

  const Plan& plan_;
  std::vector<size_t>& runs_;
  Signals& signals_;
  const std::string folder_;
  const std::string name_;
  const std::string user_ = absl::StrCat("--user=", getuid());
  Progress progress_;
};

}  // namespace

StatusOr<std::map<size_t, std::string>> RunOnSlurm(const Plan& plan,
                                                   std::vector<size_t> runs,
                                                   const SlurmSettings& given,
                                                   Signals& signals) {
  const StatusOr<size_t> limit = ArrayLimit();
  if (!limit.ok()) return limit.status();
  SlurmSettings settings = given;
  if (settings.runs_per_job == 0) {
    settings.runs_per_job = (plan.runs() + kUsualJobLimit - 1) / kUsualJobLimit;
  }
  Queue queue(plan, runs, signals);
  Status status = queue.Drain();
  if (!status.ok()) return status;
  std::map<size_t, std::string> fates;
  if (signals.stop() != 0) return fates;

  std::map<size_t, std::vector<size_t>> arrays;  // Their indexes.
  for (const size_t run : runs) {
    const size_t job = run / settings.runs_per_job;
    std::vector<size_t>& indexes = arrays[job / *limit];
    if (indexes.empty() || indexes.back() != job % *limit) {
      indexes.push_back(job % *limit);
    }
  }
  std::map<size_t, std::string> ids;
  for (const auto& [array, indexes] : arrays) {
    const StatusOr<std::string> id =
        queue.Submit(settings, array * *limit, indexes);
    if (!id.ok()) return id.status();
    std::cerr << "rtshim: submitted job array " << *id << "\n";
    ids[array] = *id;
  }
  status = queue.Drain();
  if (!status.ok()) return status;

  std::map<std::string, std::string> states = queue.States();
  for (const size_t run : runs) {
    const size_t job = run / settings.runs_per_job;
    const std::string id = absl::StrCat(ids[job / *limit], "_", job % *limit);
    fates[run] = absl::StrCat("Slurm job ", id, " ended without a result",
                              states[id].empty() ? "" : " (" + states[id] + ")",
                              "; see ", plan.settings().folder, "/slurm.log");
  }
  return fates;
}

}  // namespace rtshim::sweep
