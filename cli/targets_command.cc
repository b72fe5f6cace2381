#include <absl/strings/str_format.h>

#include <iostream>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "cli/command.h"
#include "target/loader.h"

namespace rtshim {
namespace {

struct Options {
  std::string target;
  std::vector<std::string> overrides;
  bool json = false;
  bool reference = false;
};

void ListPresets() {
  for (const Preset& preset : Presets()) {
    std::string_view summary = preset.toml.substr(0, preset.toml.find('\n'));
    summary.remove_prefix(summary.find_first_not_of("# "));
    std::cout << absl::StrFormat(
        "%-12s %s%s\n", preset.name, summary,
        preset.name == kDefaultTarget ? " (default)" : "");
  }
}

StatusOr<int> Run(const Options& options) {
  if (options.reference) {
    std::cout << TargetReference();
  } else if (options.target.empty()) {
    ListPresets();
  } else {
    const StatusOr<Target> target =
        LoadTarget(options.target, options.overrides);
    if (!target.ok()) return target.status();
    std::cout << (options.json ? TargetToJson(*target).dump(2) + "\n"
                               : TargetToToml(*target));
  }
  return 0;
}

}  // namespace

Command AddTargetsCommand(CLI::App& parent) {
  auto options = std::make_shared<Options>();
  CLI::App* app = parent.add_subcommand(
      "targets", "List the presets, or print one target in full");
  app->footer(
      "Example:\n  rtshim targets ideal --set cpu.cores=2 > board.toml");
  CLI::Option* target = app->add_option("TARGET", options->target,
                                        "A preset's name or a TOML file");
  app->add_option("--set", options->overrides, "Change one key")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false)
      ->needs(target);
  app->add_flag("--json", options->json, "Print JSON instead of TOML")
      ->needs(target);
  app->add_flag("--reference", options->reference,
                "Explain every key, in Markdown")
      ->excludes(target);
  return {app, [options] { return Run(*options); }};
}

}  // namespace rtshim
