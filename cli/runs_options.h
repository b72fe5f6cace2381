// The flags of the commands that run a program many times.

#ifndef RTSHIM_CLI_RUNS_OPTIONS_H_
#define RTSHIM_CLI_RUNS_OPTIONS_H_

#include <string>

#include "cli/command.h"
#include "cli/sweep/local.h"
#include "cli/sweep/plan.h"

namespace rtshim {

struct RunsOptions {
  // Once the flags are parsed, puts the time limit and the input in `settings`.
  Status Complete();

  sweep::Settings settings;
  std::string timeout;
  int jobs = sweep::LocalCores();
};

void AddRunsOptions(CLI::App& app, RunsOptions& options);

}  // namespace rtshim

#endif  // RTSHIM_CLI_RUNS_OPTIONS_H_
