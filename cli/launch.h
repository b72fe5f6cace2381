// Starts a program under the runtime.
//
// Whatever can be found wrong before the program starts is found here, so that
// a long run never ends in an error about its flags. The settings then reach
// librtshim.so through the environment, and this process becomes the program:
// its signals, streams and exit status need no forwarding.

#ifndef RTSHIM_CLI_LAUNCH_H_
#define RTSHIM_CLI_LAUNCH_H_

#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim {

inline constexpr int kOwnError = 125;
inline constexpr char kRuntimeLibrary[] = "lib/librtshim.so";

// An empty string means that the flag was not given.
struct Launch {
  std::vector<std::string> command;
  std::string target;
  std::vector<std::string> overrides;
  std::string until;
  std::string report;
  std::string trace;
  std::string html;
  std::string profile;
  std::string calibration;
  bool fail_on_miss = false;
  bool quiet = false;
};

// The flags that choose what is simulated, then "--" and the command.
std::vector<std::string> LaunchArguments(const Launch& launch);
// What may be a file that the run reads.
std::vector<std::string> LaunchInputs(const Launch& launch);

// Returns only on an error.
Status Execute(const Launch& launch);

}  // namespace rtshim

#endif  // RTSHIM_CLI_LAUNCH_H_
