#include "cli/runs_options.h"

#include <filesystem>

#include "base/units.h"

namespace rtshim {

Status RunsOptions::Complete() {
  std::error_code ignored;
  if (settings.input.empty() &&
      std::filesystem::is_regular_file("/dev/stdin", ignored)) {
    settings.input = std::filesystem::canonical("/dev/stdin", ignored);
  }
  if (timeout.empty()) return OkStatus();
  const StatusOr<Duration> limit = ParseDuration(timeout);
  if (!limit.ok()) return Failure("--timeout: " + limit.status().message());
  settings.timeout = *limit;
  return OkStatus();
}

void AddRunsOptions(CLI::App& app, RunsOptions& options) {
  AddLaunchOptions(app, options.settings.base);
  app.add_option("--timeout", options.timeout,
                 "Give up on a run after this much host time")
      ->type_name("TIME");
  app.add_option("-j,--jobs", options.jobs,
                 "Runs at once; by default, one a core")
      ->type_name("N")
      ->check(CLI::Range(1, 4096).description(""));
  app.add_option("--input", options.settings.input,
                 "Every run's standard input")
      ->check(CLI::Validator(CLI::ExistingFile).description(""))
      ->type_name("FILE");
  app.add_flag("--shared-folder", options.settings.shared_folder,
               "Run in the current folder, not in private copies of it");
}

}  // namespace rtshim
