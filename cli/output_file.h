// Finds out before a run whether its results can be saved.

#ifndef RTSHIM_CLI_OUTPUT_FILE_H_
#define RTSHIM_CLI_OUTPUT_FILE_H_

#include <absl/status/status.h>

#include <string>
#include <vector>

namespace rtshim {

// Fails if `path` cannot be written, its disk is full, or it is the same file
// as one of `inputs`. Leaves what is there as it is.
absl::Status CheckOutputFile(const std::string& path,
                             const std::vector<std::string>& inputs);

}  // namespace rtshim

#endif  // RTSHIM_CLI_OUTPUT_FILE_H_
