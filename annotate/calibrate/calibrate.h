// `rtshim calibrate`: fits a rebuilt program's costs to the user's own binary.

#ifndef RTSHIM_ANNOTATE_CALIBRATE_CALIBRATE_H_
#define RTSHIM_ANNOTATE_CALIBRATE_CALIBRATE_H_

#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim::annotate {

struct CalibrationRequest {
  std::string binary;
  std::vector<std::string> command;  // The rebuilt program's path comes first.
  std::vector<std::string> simulation;  // The command that simulates that.
  std::string plugin;                   // The path of count_blocks.so.
  // For QEMU. Empty for the default.
  std::string sysroot;
  std::string cpu;
};

// Gives the text of the calibration. The binary's output goes to standard
// output, and the progress and a summary to standard error.
StatusOr<std::string> Calibrate(const CalibrationRequest& request);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_CALIBRATE_CALIBRATE_H_
