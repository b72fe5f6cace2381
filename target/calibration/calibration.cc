#include "target/calibration/calibration.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include "base/text.h"
#include "target/calibration/records.h"

namespace rtshim {
namespace {

constexpr int kFormat = 1;
constexpr size_t kMostBytes = size_t{1} << 30;
constexpr double kMostStartup = 1e12;
// More would overflow a price.
constexpr float kMostCost = 1e7;

bool Take(Record& record, Calibration::Function& function) {
  std::vector<float>* numbers = nullptr;
  if (record.keyword() == "instructions") numbers = &function.instructions;
  if (record.keyword() == "cycles") numbers = &function.cycles;
  if (record.keyword() == "calls") numbers = &function.calls;
  if (numbers == nullptr) return false;
  const float least = numbers == &function.calls ? 0 : -kMostCost;
  while (record.has_more()) {
    float& number = numbers->emplace_back();
    if (!record.Read(number) || number < least || number > kMostCost)
      return false;
  }
  return true;
}

bool Take(Record& record, Calibration& calibration) {
  if (record.keyword() == "program" || record.keyword() == "binary") {
    (record.keyword() == "program" ? calibration.program : calibration.binary) =
        record.Text();
    return true;
  }
  if (record.keyword() == "startup") {
    return record.Read(calibration.startup) && calibration.startup >= 0 &&
           calibration.startup < kMostStartup;
  }
  if (record.keyword() == "module") {
    Calibration::Module& module = calibration.modules.emplace_back();
    const bool ok = record.Read(module.fingerprint);
    module.source = record.Text();
    return ok;
  }
  if (calibration.modules.empty()) return false;
  std::vector<Calibration::Function>& functions =
      calibration.modules.back().functions;
  if (record.keyword() == "function") {
    functions.push_back({record.Text()});
    return true;
  }
  return !functions.empty() && Take(record, functions.back());
}

void AppendNumbers(const char* keyword, const std::vector<float>& numbers,
                   std::string& text) {
  if (numbers.empty()) return;
  absl::StrAppend(&text, keyword, " ", absl::StrJoin(numbers, " "), "\n");
}

}  // namespace

std::string CalibrationText(const Calibration& calibration) {
  std::string text = absl::StrCat(
      "# For rtshim run --calibration.\nformat ", kFormat, "\nprogram ",
      OneLine(calibration.program), "\nbinary ", OneLine(calibration.binary),
      "\nstartup ", std::llround(calibration.startup), "\n");
  for (const Calibration::Module& module : calibration.modules) {
    absl::StrAppend(&text, "\nmodule ", module.fingerprint, " ",
                    OneLine(module.source), "\n");
    for (const Calibration::Function& function : module.functions) {
      absl::StrAppend(&text, "function ", OneLine(function.symbol), "\n");
      AppendNumbers("instructions", function.instructions, text);
      AppendNumbers("cycles", function.cycles, text);
      AppendNumbers("calls", function.calls, text);
    }
  }
  return text + "end\n";
}

StatusOr<Calibration> ParseCalibration(std::string_view text,
                                       const std::string& name) {
  Calibration calibration;
  const int wrong_line = ReadRecords(
      text, kFormat, [&](Record& record) { return Take(record, calibration); });
  if (wrong_line == 0) return calibration;
  return Failure(absl::StrCat(name, ":", wrong_line,
                              ": this is not a whole calibration of format ",
                              kFormat, "; make one with 'rtshim calibrate'"));
}

StatusOr<Calibration> LoadCalibration(const std::string& path) {
  const StatusOr<std::string> text = ReadTextFile(path, kMostBytes);
  if (!text.ok()) return text.status();
  return ParseCalibration(*text, path);
}

}  // namespace rtshim
