#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "annotate/binary/listing.h"
#include "cli/command.h"

namespace rtshim {

Command AddAnnotateCommand(CLI::App& parent) {
  auto request = std::make_shared<annotate::ListingRequest>();
  CLI::App* app = parent.add_subcommand(
      "annotate", "List a binary's basic blocks, delays and memory operands");
  app->footer("Example:\n  rtshim annotate ./app --function main");
  app->add_option("TARGET_ELF", request->path,
                  "A target's ELF file, or a program that rtshim-cc built")
      ->required();
  app->add_option("--target", request->target,
                  "A preset or a TOML file; by default, one that fits the file")
      ->type_name("T")
      ->envname("RTSHIM_TARGET");
  app->add_option("--set", request->overrides, "Change one key of the target")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  app->add_option("--function", request->functions, "List only this function")
      ->type_name("NAME")
      ->allow_extra_args(false);
  app->add_flag("--json", request->json, "Print JSON instead of text");
  return {app, [request]() -> StatusOr<int> {
            Status status = annotate::WriteListing(*request, std::cout);
            if (!status.ok()) return status;
            return 0;
          }};
}

}  // namespace rtshim
