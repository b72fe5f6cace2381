#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

#include "base/text.h"
#include "cli/command.h"

namespace rtshim {
namespace {

int Fail(const std::string& message) {
  std::cerr << "rtshim: " << absl::StrReplaceAll(message, {{"\n", " "}})
            << "\n";
  return kOwnError;
}

std::string UsageError(CLI::App& app, const CLI::ParseError& error) {
  if (!app.get_subcommands().empty()) {
    return absl::StrCat(error.what(), "; see 'rtshim ",
                        app.get_subcommands().front()->get_name(), " --help'");
  }
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands(nullptr)) {
    names.push_back(command->get_name());
  }
  const std::vector<std::string> rest = app.remaining();
  return absl::StrCat(rest.empty() ? "no command given"
                                   : "unknown command " + Quoted(rest.front()),
                      "; the commands are ", absl::StrJoin(names, ", "),
                      "; see 'rtshim --help'");
}

int Main(int argc, char** argv) {
  CLI::App app(
      "Runs a pthread program on a simulated multi-core real-time target.",
      "rtshim");
  app.set_version_flag("--version", "rtshim " RTSHIM_VERSION);
  app.require_subcommand(1);
  app.footer(
      "Example:\n  make CC=rtshim-cc && rtshim run --set cpu.cores=2 -- ./app");
  const std::vector<Command> commands = {
      AddRunCommand(app),     AddAnnotateCommand(app), AddCalibrateCommand(app),
      AddSweepCommand(app),   AddSearchCommand(app),   AddHeadroomCommand(app),
      AddCompareCommand(app), AddTargetsCommand(app),
  };
  for (const Command& command : commands) {
    if (command.program == nullptr) continue;
    command.app->positionals_at_end()
        ->add_option("PROGRAM", *command.program,
                     "The program and its arguments, after --")
        ->required();
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return Fail(UsageError(app, error));
  }
  const auto chosen =
      std::ranges::find(commands, app.get_subcommands().front(), &Command::app);
  if (chosen->program != nullptr) {
    // Taken from argv again, because CLI11 splits a word such as "[a,b]".
    const auto words = std::ranges::count(chosen->app->parse_order(),
                                          chosen->app->get_option("PROGRAM"));
    chosen->program->assign(argv + argc - words, argv + argc);
  }
  const StatusOr<int> status = chosen->run();
  if (!status.ok()) return Fail(std::string(status.status().message()));
  if (!std::cout.flush()) return Fail("cannot write to standard output");
  return *status;
}

}  // namespace
}  // namespace rtshim

int main(int argc, char** argv) { return rtshim::Main(argc, argv); }
