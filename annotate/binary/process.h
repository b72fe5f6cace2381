// Starts the tools that rtshim builds on. The first word is looked up in PATH.

#ifndef RTSHIM_ANNOTATE_BINARY_PROCESS_H_
#define RTSHIM_ANNOTATE_BINARY_PROCESS_H_

#include <absl/status/statusor.h>

#include <string>
#include <vector>

namespace rtshim::annotate {

// Waits for it, and gives its exit status as a shell would.
absl::StatusOr<int> RunProcess(std::vector<std::string> command);

// Becomes it. Returns only on failure.
absl::Status ReplaceProcess(std::vector<std::string> command);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_PROCESS_H_
