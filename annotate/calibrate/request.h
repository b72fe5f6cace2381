// What `rtshim calibrate` was asked to do.

#ifndef RTSHIM_ANNOTATE_CALIBRATE_REQUEST_H_
#define RTSHIM_ANNOTATE_CALIBRATE_REQUEST_H_

#include <string>
#include <vector>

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

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_CALIBRATE_REQUEST_H_
