// Whole files. One that is written is either there in full or not changed.

#ifndef RTSHIM_CLI_FILES_H_
#define RTSHIM_CLI_FILES_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "base/status.h"

namespace rtshim {

// The path of a file of the installation that this program is part of.
std::string InstalledFile(const std::string& name);

// Fails if one of `outputs` cannot be written, its disk is full, or it is the
// same file as an input or another output. Empty paths are passed over. Leaves
// what is there as it is.
Status CheckOutputFiles(const std::vector<std::string>& outputs,
                        const std::vector<std::string>& inputs);

Status WriteFile(const std::string& path, std::string_view bytes);

// The bytes of a file that the user named, which may be a pipe. Errors begin
// with its path.
StatusOr<std::string> ReadInput(const std::string& path, size_t most_bytes);

// For files that rtshim made or may do without: empty if it cannot be read.
std::string ReadFile(const std::string& path);
std::string ReadFileEnd(const std::string& path, size_t most_bytes);

}  // namespace rtshim

#endif  // RTSHIM_CLI_FILES_H_
