#include "annotate/calibrate/calibrate.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "annotate/binary/target_objects.h"
#include "annotate/calibrate/fit.h"
#include "annotate/calibrate/runs.h"
#include "annotate/isa/isa.h"
#include "target/loader.h"

namespace rtshim::annotate {
namespace {

void Warn(const std::string& message) {
  std::cerr << "rtshim: warning: " << message << "\n";
}

Status CheckFiles(const CalibrationRequest& request, const ElfFile& binary) {
  const auto refuse = [](const auto&... parts) {
    return Failure(absl::StrCat(parts...));
  };
  const std::string& program = request.command.front();
  const StatusOr<ElfFile> rebuilt = ElfFile::Open(program);
  if (!rebuilt.ok()) return rebuilt.status();
  if (!HasTargetObjects(*rebuilt)) {
    return refuse(program,
                  " was not built by rtshim-cc; rebuild it with CC=rtshim-cc");
  }
  if (HasTargetObjects(binary) || binary.is_object()) {
    return refuse(request.binary,
                  " is not a target's program; give --binary the one that runs "
                  "on the board");
  }
  const InstructionSet* isa = FindInstructionSetOfElf(binary.machine());
  if (isa == nullptr) return UnsupportedInstructionSet(request.binary);
  // A stripped program does not say.
  if (const std::string_view built_for = BuiltFor(*rebuilt);
      !built_for.empty()) {
    const StatusOr<Target> target = ParseTarget(built_for, {});
    if (target.ok() && target->cpu.isa != isa->conventions().isa) {
      return refuse(
          request.binary, " is for ", std::string(isa->conventions().name),
          ", and ", program, " was built for ", target->name,
          "; rebuild it with a --rtshim-target of that instruction set");
    }
  }
  if (access(request.binary.c_str(), X_OK) != 0) {
    return refuse(request.binary, " is not executable; run chmod +x on it");
  }
  return OkStatus();
}

double InstructionsOf(const Tally& tally) {
  double sum = 0;
  for (const Tally::Module& module : tally.modules) {
    for (const Tally::Function& function : module.functions) {
      for (const Tally::Item& item : function.items)
        sum += static_cast<double>(item.count) * item.instructions;
    }
  }
  return sum;
}

void PrintSummary(Fit& fit) {
  constexpr size_t kMostListed = 10;
  constexpr double kFewInstructions = 1e6;
  std::ranges::sort(fit.functions, std::greater(), &Fit::Function::binary);
  Fit::Function all = {"all", 0, fit.calibration.startup};
  for (const Fit::Function& function : fit.functions) {
    all.rebuilt += function.rebuilt;
    all.binary += function.binary;
  }
  fit.functions.resize(std::min(fit.functions.size(), kMostListed));
  fit.functions.push_back(all);
  std::cerr << "\n         rebuilt          binary  factor  instructions in\n";
  for (const auto& [symbol, rebuilt, binary] : fit.functions) {
    if (rebuilt <= 0 || binary < all.binary / 1000) continue;
    std::cerr << absl::StreamFormat("  %14.0f  %14.0f  %6.2f  %.80s\n", rebuilt,
                                    binary, binary / rebuilt,
                                    Demangled(symbol));
  }
  if (all.binary < kFewInstructions)
    Warn(
        "that was a short run; a longer input gives costs that hold better on "
        "others");
}

}  // namespace

StatusOr<std::string> Calibrate(const CalibrationRequest& request) {
  constexpr double kLeastShared = 0.05;
  const StatusOr<ElfFile> binary = ElfFile::Open(request.binary);
  if (!binary.ok()) return binary.status();
  if (Status status = CheckFiles(request, *binary); !status.ok()) return status;
  if (Status status = CheckEmulator(request, *binary); !status.ok())
    return status;

  Runs runs(request);
  const StatusOr<Tally> tally = runs.RunRebuilt();
  if (!tally.ok()) return tally.status();
  const StatusOr<SourceMap> map =
      SourceMap::Read(request.binary, *binary, *tally);
  if (!map.ok()) return map.status();
  const StatusOr<BinaryCounts> counts =
      runs.RunBinary(*binary, *map, InstructionsOf(*tally));
  std::cout << runs.output() << std::flush;
  if (!counts.ok()) return counts.status();

  std::cerr << "rtshim: 3/3 fitting\n";
  const StatusOr<std::vector<CountedBlock>> blocks =
      map->Describe(counts->blocks);
  if (!blocks.ok()) return blocks.status();
  Fit fit = FitCosts(*tally, *blocks, static_cast<double>(counts->startup));
  if (map->has_symbols() && fit.shared < kLeastShared &&
      runs.outputs_differ()) {
    return Failure(
        absl::StrCat(request.binary, " and ", request.command.front(),
                     " run other functions and print other results; build both "
                     "from the same source"));
  }
  fit.calibration.program = request.command.front();
  fit.calibration.binary = request.binary;
  PrintSummary(fit);
  if (!map->has_lines()) {
    Warn(absl::StrCat(
        request.binary,
        " has no debug information, so its code was matched by ",
        map->has_symbols() ? "symbols and counts" : "counts",
        " alone; build it with -g, which leaves its code the same"));
  }
  if (runs.status() != 0)
    Warn(absl::StrCat("both runs ended with status ", runs.status()));
  if (runs.outputs_differ()) {
    Warn(
        "the two runs printed different output; the costs hold only if they "
        "did the same work");
  }
  return CalibrationText(fit.calibration);
}

}  // namespace rtshim::annotate
