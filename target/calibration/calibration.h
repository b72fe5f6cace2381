// The costs that make a rebuilt program take the time of another binary.
// docs/calibration.md describes the file.

#ifndef RTSHIM_TARGET_CALIBRATION_CALIBRATION_H_
#define RTSHIM_TARGET_CALIBRATION_CALIBRATION_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/status.h"

namespace rtshim {

struct Calibration {
  struct Function {
    std::string symbol;
    // One of each for each segment.
    std::vector<float> instructions{};
    std::vector<float> cycles{};
    // For each call site, a factor on the library's model.
    std::vector<float> calls{};
  };

  struct Module {
    std::string source;
    uint64_t fingerprint = 0;
    std::vector<Function> functions{};
  };

  std::string program;
  std::string binary;
  double startup = 0;  // Instructions before and after the program's own code.
  std::vector<Module> modules;
};

std::string CalibrationText(const Calibration& calibration);
// `name` is for error messages.
StatusOr<Calibration> ParseCalibration(std::string_view text,
                                       const std::string& name);
StatusOr<Calibration> LoadCalibration(const std::string& path);

}  // namespace rtshim

#endif  // RTSHIM_TARGET_CALIBRATION_CALIBRATION_H_
