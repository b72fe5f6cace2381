#include <memory>

#include "cli/command.h"
#include "cli/launch.h"

namespace rtshim {

void AddLaunchOptions(CLI::App& app, Launch& launch) {
  app.add_option(
         "--target", launch.target,
         "A preset or a TOML file; by default, what the program was built for")
      ->type_name("T")
      ->envname("RTSHIM_TARGET");
  app.add_option("--set", launch.overrides, "Change one key of the target")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  app.add_option("--until", launch.until,
                 "End the run at this virtual time, and report")
      ->type_name("TIME");
  app.add_option("--calibration", launch.calibration,
                 "Use the delays in a calibration file")
      ->type_name("FILE");
  app.add_option("--margin", launch.margin,
                 "Demand this share of every deadline as slack")
      ->type_name("PERCENT")
      ->envname("RTSHIM_MARGIN");
  app.add_option("--accept", launch.accepted,
                 "Let a verdict be 'met' in spite of this doubt")
      ->type_name("ID")
      ->allow_extra_args(false)
      ->envname("RTSHIM_ACCEPT");
}

Command AddRunCommand(CLI::App& parent) {
  auto launch = std::make_shared<Launch>();
  CLI::App* app = parent.add_subcommand("run", "Run a program in virtual time");
  app->footer(
      "Example:\n  rtshim run --target qemu-virt --set cpu.cores=2 --until 10s "
      "--report run.json -- ./app input.txt\n\n"
      "The exit status is the program's; 125 is rtshim's own error, 123 a "
      "deadlock.\nIn the name of an output, %p stands for the process id.");
  AddLaunchOptions(*app, *launch);
  app->add_option("--report", launch->report, "Write the report, as JSON")
      ->type_name("FILE");
  app->add_option("--trace", launch->trace, "Write a timeline for Perfetto")
      ->type_name("FILE");
  app->add_option("--html", launch->html, "Write the results as one web page")
      ->type_name("FILE");
  app->add_option(
         "--profile", launch->profile,
         "Show the time by function and line, and write it for KCachegrind")
      ->type_name("FILE");
  app->add_option("--junit", launch->junit,
                  "Write the verdict as JUnit XML, for a CI server")
      ->type_name("FILE");
  app->add_option("--job-trace", launch->job_trace,
                  "Write each job's times, as CSV")
      ->type_name("FILE");
  app->add_flag("--check", launch->check,
                "Exit with the verdict: 0 met, 122 missed, 121 unknown");
  app->add_flag("--fail-on-miss", launch->fail_on_miss,
                "Fail if a job misses its deadline");
  app->add_flag("--quiet", launch->quiet, "Print no summary");
  return {app, [launch] { return Execute(*launch); }, &launch->command};
}

}  // namespace rtshim
