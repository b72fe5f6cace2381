// Runs another tool, without a shell.

#ifndef RTSHIM_CLI_SUBPROCESS_H_
#define RTSHIM_CLI_SUBPROCESS_H_

#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim {

// Gives its standard output; or, if it fails, an error with its standard error.
StatusOr<std::string> Capture(std::vector<std::string> command);

// Points into `words`, and ends with a null.
std::vector<char*> ArgumentVector(std::vector<std::string>& words);

}  // namespace rtshim

#endif  // RTSHIM_CLI_SUBPROCESS_H_
