// Files that are either written whole or left as they were.
//
// The functions return 0 or a negated error number.

#ifndef RTSHIM_BASE_HOST_OUTPUT_FILE_H_
#define RTSHIM_BASE_HOST_OUTPUT_FILE_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace rtshim::host {

int64_t WriteAll(int fd, std::string_view text);

int64_t CheckWritable(const std::string& path);

// A regular file is replaced in one step. Anything else, such as a link or
// /dev/stdout, is written through.
int64_t WriteWhole(const std::string& path, std::string_view text);

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_OUTPUT_FILE_H_
