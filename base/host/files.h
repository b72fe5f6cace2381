// Host files that models read and write. None is kept open, since the program
// owns the descriptors and may close or reuse any of them.

#ifndef RTSHIM_BASE_HOST_FILES_H_
#define RTSHIM_BASE_HOST_FILES_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "base/status.h"

namespace rtshim::host {

// Fills as much of `data` as the file has from `offset` on; returns how much.
StatusOr<size_t> ReadFileAt(const std::string& path, int64_t offset,
                            std::span<char> data);

class AppendedFile {
 public:
  explicit AppendedFile(std::string path) : path_(std::move(path)) {}

  // Finds out whether the file can be written. What it holds stays until the
  // first Flush().
  Status Check() const;
  void Append(std::string_view bytes);
  // Gives the first error since the start.
  Status Flush();

 private:
  std::string path_;
  std::string buffer_;
  bool begun_ = false;
  Status status_;
};

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_FILES_H_
