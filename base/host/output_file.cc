#include "base/host/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "base/host/call.h"
#include "base/host/process.h"

namespace rtshim::host {
namespace {

bool IsSpecial(const std::string& path) {
  struct stat status{};
  return Call(SYS_lstat, path.c_str(), &status) == 0 &&
         !S_ISREG(status.st_mode);
}

std::string DraftOf(const std::string& path) {
  return path + ".part" + std::to_string(ProcessId());
}

int64_t Write(const std::string& path, std::string_view text) {
  const int64_t fd = Call(SYS_open, path.c_str(),
                          O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (fd < 0) return fd;
  const int64_t error = WriteAll(static_cast<int>(fd), text);
  const int64_t late_error = Call(SYS_close, fd);
  return error != 0 ? error : late_error;
}

}  // namespace

int64_t WriteAll(int fd, std::string_view text) {
  while (!text.empty()) {
    const int64_t written = Call(SYS_write, fd, text.data(), text.size());
    if (written < 0 && written != -EINTR && written != -EAGAIN) return written;
    if (written > 0) text.remove_prefix(written);
  }
  return 0;
}

int64_t CheckWritable(const std::string& path) {
  struct stat status{};
  if (Call(SYS_stat, path.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) return -EISDIR;
    const int64_t error = Call(SYS_access, path.c_str(), W_OK);
    if (error != 0 || IsSpecial(path)) return error;
  }
  const std::string draft = DraftOf(path);
  const int64_t error = Write(draft, "\n");
  Call(SYS_unlink, draft.c_str());
  return error;
}

int64_t WriteWhole(const std::string& path, std::string_view text) {
  if (IsSpecial(path)) return Write(path, text);
  const std::string draft = DraftOf(path);
  int64_t error = Write(draft, text);
  if (error == 0) error = Call(SYS_rename, draft.c_str(), path.c_str());
  if (error != 0) Call(SYS_unlink, draft.c_str());
  return error;
}

}  // namespace rtshim::host
