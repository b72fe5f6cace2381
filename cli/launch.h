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

// An empty string means that the flag was not given. In the name of an output,
// %p stands for the process id (base/output_name.h).
struct Launch {
  std::vector<std::string> command;
  std::string target;
  std::vector<std::string> overrides;
  std::string until;
  std::string report;
  std::string trace;
  std::string html;
  std::string profile;
  std::string junit;
  std::string job_trace;
  std::string calibration;
  std::string margin;
  std::vector<std::string> accepted;  // Ids of doubts.
  bool check = false;
  bool fail_on_miss = false;
  bool quiet = false;
};

// Fails for an --until, --margin or --accept that no run can take.
Status CheckLaunchFlags(const Launch& launch);

// The flags that choose what is simulated and how it is judged, then "--" and
// the command.
std::vector<std::string> LaunchArguments(const Launch& launch);
// What may be a file that the run reads.
std::vector<std::string> LaunchInputs(const Launch& launch);

// Returns only on an error.
Status Execute(const Launch& launch);

}  // namespace rtshim

#endif  // RTSHIM_CLI_LAUNCH_H_
