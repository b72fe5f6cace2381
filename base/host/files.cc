#include "base/host/files.h"

#include <fcntl.h>

#include "base/host/call.h"
#include "base/host/output_file.h"

namespace rtshim::host {
namespace {

constexpr size_t kBufferBytes = 1 << 20;

Status Cannot(const char* what, const std::string& path, int64_t result) {
  return Failure(std::string("cannot ") + what + " " + path + ": " +
                 ErrorText(-result));
}

}  // namespace

StatusOr<size_t> ReadFileAt(const std::string& path, int64_t offset,
                            std::span<char> data) {
  const int64_t file =
      Call(SYS_open, path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return Cannot("read", path, file);
  const int64_t count =
      Call(SYS_pread64, file, data.data(), data.size(), offset);
  Call(SYS_close, file);
  if (count < 0) return Cannot("read", path, count);
  return count;
}

Status AppendedFile::Check() const {
  const int64_t file = Call(SYS_open, path_.c_str(),
                            O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666);
  if (file < 0) return Cannot("write", path_, file);
  Call(SYS_close, file);
  return OkStatus();
}

void AppendedFile::Append(std::string_view bytes) {
  buffer_ += bytes;
  if (buffer_.size() >= kBufferBytes) Flush().IgnoreError();
}

Status AppendedFile::Flush() {
  const int mode = std::exchange(begun_, true) ? O_APPEND : O_TRUNC;
  const int64_t file = Call(SYS_open, path_.c_str(),
                            O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0666);
  const int64_t result =
      file < 0 ? file : WriteAll(static_cast<int>(file), buffer_);
  if (file >= 0) Call(SYS_close, file);
  if (result < 0) status_.Update(Cannot("write", path_, result));
  buffer_.clear();
  return status_;
}

}  // namespace rtshim::host
