// Host files that models read and write. None is kept open, since the program
// owns the descriptors and may close or reuse any of them.

#ifndef RTSHIM_HAL_PARTS_FILES_H_
#define RTSHIM_HAL_PARTS_FILES_H_

#include <absl/status/status.h>
#include <absl/status/statusor.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace rtshim {

// The text of an error number, whatever the locale.
std::string ErrorText(int64_t number);

// Fills as much of `data` as the file has from `offset` on; returns how much.
absl::StatusOr<size_t> ReadFileAt(const std::string& path, int64_t offset,
                                  std::span<char> data);

class AppendedFile {
 public:
  explicit AppendedFile(std::string path) : path_(std::move(path)) {}

  // Finds out whether the file can be written. What it holds stays until the
  // first Flush().
  absl::Status Check() const;
  void Append(std::string_view bytes);
  // Gives the first error since the start.
  absl::Status Flush();

 private:
  std::string path_;
  std::string buffer_;
  bool begun_ = false;
  absl::Status status_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_PARTS_FILES_H_
