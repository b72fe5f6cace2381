// Does runs as Slurm job arrays, on nodes that share this file system.
//
// Each job runs this same sweep command, limited to its share of the runs, and
// leaves results as a local sweep does. The batch script is a constant: the
// command reaches it as arguments, and no shell ever parses them. Jobs are
// named after the sweep's folder, so a sweep that is started again waits for
// those that are still in the queue rather than submitting them twice.

#ifndef RTSHIM_CLI_SWEEP_SLURM_H_
#define RTSHIM_CLI_SWEEP_SLURM_H_

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "base/status.h"
#include "cli/sweep/plan.h"
#include "cli/sweep/signals.h"

namespace rtshim::sweep {

// Tells a job which runs are its own: "FIRST COUNT".
inline constexpr char kShareVariable[] = "RTSHIM_SWEEP_SHARE";

struct SlurmSettings {
  std::vector<std::string> command;  // Runs the sweep locally.
  std::vector<std::string> sbatch_options;
  size_t runs_per_job = 0;  // Zero: as few as keep the jobs to a thousand.
};

// Gives, for each of `runs` that it submitted, what became of the job.
StatusOr<std::map<size_t, std::string>> RunOnSlurm(
    const Plan& plan, std::vector<size_t> runs, const SlurmSettings& settings,
    Signals& signals);

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_SLURM_H_
