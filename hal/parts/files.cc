#include "hal/parts/files.h"

#include <fcntl.h>

#include <cerrno>
#include <cstring>

#include "hal/parts/system_call.h"

namespace rtshim {
namespace {

constexpr size_t kBufferBytes = 1 << 20;

absl::Status Cannot(const char* what, const std::string& path, int64_t result) {
  return absl::UnavailableError(std::string("cannot ") + what + " " + path +
                                ": " + ErrorText(-result));
}

}  // namespace

std::string ErrorText(int64_t number) {
  const char* text = strerrordesc_np(static_cast<int>(number));
  return text != nullptr ? text : "unknown error";
}

absl::StatusOr<size_t> ReadFileAt(const std::string& path, int64_t offset,
                                  std::span<char> data) {
  const int64_t file =
      RawSystemCall(SYS_open, path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return Cannot("read", path, file);
  const int64_t count =
      RawSystemCall(SYS_pread64, file, data.data(), data.size(), offset);
  RawSystemCall(SYS_close, file);
  if (count < 0) return Cannot("read", path, count);
  return count;
}

absl::Status AppendedFile::Check() const {
  const int64_t file =
      RawSystemCall(SYS_open, path_.c_str(),
                    O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666);
  if (file < 0) return Cannot("write", path_, file);
  RawSystemCall(SYS_close, file);
  return absl::OkStatus();
}

void AppendedFile::Append(std::string_view bytes) {
  buffer_ += bytes;
  if (buffer_.size() >= kBufferBytes) Flush().IgnoreError();
}

absl::Status AppendedFile::Flush() {
  const int mode = std::exchange(begun_, true) ? O_APPEND : O_TRUNC;
  const int64_t file = RawSystemCall(
      SYS_open, path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0666);
  int64_t result = file;
  for (size_t done = 0; result >= 0 && done < buffer_.size(); done += result) {
    result = RawSystemCall(SYS_write, file, buffer_.data() + done,
                           buffer_.size() - done);
    if (result == -EINTR) result = 0;
  }
  if (file >= 0) RawSystemCall(SYS_close, file);
  if (result < 0) status_.Update(Cannot("write", path_, result));
  buffer_.clear();
  return status_;
}

}  // namespace rtshim
