#include <iostream>
#include <memory>

#include "annotate/calibrate/calibrate.h"
#include "cli/command.h"
#include "cli/files.h"
#include "cli/launch.h"
#include "cli/program.h"

namespace rtshim {
namespace {

struct Flags {
  annotate::CalibrationRequest request;
  Launch launch;
  std::string out;
};

StatusOr<int> Run(Flags& flags) {
  annotate::CalibrationRequest& request = flags.request;
  const StatusOr<std::string> program = FindProgram(flags.launch.command[0]);
  if (!program.ok()) return program.status();
  std::vector<std::string> inputs = LaunchInputs(flags.launch);
  inputs.push_back(request.binary);
  Status status = CheckOutputFiles({flags.out}, inputs);
  if (!status.ok()) return status;
  request.command = flags.launch.command;
  request.command[0] = *program;
  request.simulation = LaunchArguments(flags.launch);
  request.simulation.insert(request.simulation.begin(),
                            {InstalledFile("bin/rtshim"), "run", "--quiet"});
  request.plugin = InstalledFile("lib/rtshim/count_blocks.so");
  const StatusOr<std::string> text = annotate::Calibrate(request);
  if (!text.ok()) return text.status();
  status = WriteFile(flags.out, *text);
  if (!status.ok()) return status;
  std::cerr << "\nrtshim: wrote " << flags.out
            << ", for rtshim run --calibration\n";
  return 0;
}

}  // namespace

Command AddCalibrateCommand(CLI::App& parent) {
  auto flags = std::make_shared<Flags>();
  CLI::App* app = parent.add_subcommand(
      "calibrate",
      "Fit a rebuilt program's delays to the binary that you ship");
  app->footer(
      "Example:\n  rtshim calibrate --binary app.arm64 --out app.calibration "
      "-- ./app typical.txt\n"
      "  rtshim run --calibration app.calibration -- ./app other.txt\n\n"
      "Both programs run once, with the same arguments and standard input.");
  app->add_option("--binary", flags->request.binary,
                  "The target's program, from any compiler; best with -g")
      ->type_name("TARGET_ELF")
      ->required();
  app->add_option("--out", flags->out, "Write the calibration")
      ->type_name("FILE")
      ->required();
  app->add_option("--sysroot", flags->request.sysroot,
                  "The root of the binary's shared libraries")
      ->type_name("DIR")
      ->envname("QEMU_LD_PREFIX");
  app->add_option("--cpu", flags->request.cpu, "The CPU that QEMU emulates")
      ->type_name("NAME");
  app->add_option("--target", flags->launch.target,
                  "The target of the rebuilt program's run")
      ->type_name("T")
      ->envname("RTSHIM_TARGET");
  app->add_option("--set", flags->launch.overrides,
                  "Change one key of the target")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  return {app, [flags] { return Run(*flags); }, &flags->launch.command};
}

}  // namespace rtshim
