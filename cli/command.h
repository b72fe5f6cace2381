// What the subcommands of rtshim have in common.
//
// Each lives in one file, named *_command.cc, and is listed in main.cc. Its
// error becomes one line on standard error and status 125.

#ifndef RTSHIM_CLI_COMMAND_H_
#define RTSHIM_CLI_COMMAND_H_

#include <CLI/CLI.hpp>
#include <functional>
#include <string>
#include <vector>

#include "base/status.h"
#include "cli/launch.h"

namespace rtshim {

struct Command {
  CLI::App* app;
  // Does the work once the command line is parsed, and gives the exit status.
  std::function<StatusOr<int>()> run;
  // If the command ends in `-- PROGRAM [ARGS]`, where those words go.
  std::vector<std::string>* program = nullptr;
};

Command AddAnnotateCommand(CLI::App& parent);
Command AddCalibrateCommand(CLI::App& parent);
Command AddCompareCommand(CLI::App& parent);
Command AddHeadroomCommand(CLI::App& parent);
Command AddRunCommand(CLI::App& parent);
Command AddSearchCommand(CLI::App& parent);
Command AddSweepCommand(CLI::App& parent);
Command AddTargetsCommand(CLI::App& parent);

// The flags that LaunchArguments() gives back.
void AddLaunchOptions(CLI::App& app, Launch& launch);

}  // namespace rtshim

#endif  // RTSHIM_CLI_COMMAND_H_
