
#include "shim/observe/trace/trace_file.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "base/host/call.h"
#include "base/host/output_file.h"
#include "base/host/process.h"

namespace rtshim::trace {

TraceFile::TraceFile(std::string path, std::string closing)
    : path_(std::move(path)),
      closing_(std::move(closing)),
      pid_(host::ProcessId()) {
  Open(O_CREAT | O_TRUNC);
}

// On a high descriptor, so that the program gets the numbers that it expects.
void TraceFile::Open(int flags) {
  const int64_t low =
      host::Call(SYS_open, path_.c_str(), flags | O_WRONLY | O_CLOEXEC, 0666);
  if (low < 0) {
    error_ = static_cast<int>(-low);
    return;
  }
  rlimit limit{};
  host::Call(SYS_getrlimit, RLIMIT_NOFILE, &limit);
  const int64_t high =
      host::Call(SYS_fcntl, low, F_DUPFD_CLOEXEC,
                 std::min<rlim_t>(limit.rlim_cur, FD_SETSIZE) - 8);
  if (high >= 0) host::Call(SYS_close, low);
  file_ = static_cast<int>(high >= 0 ? high : low);
  host::Call(SYS_fstat, file_, &identity_);
}

void TraceFile::WriteAtEnd(const std::string& text) {
  struct stat now{};
  host::Call(SYS_fstat, file_, &now);
  // The program may have closed the descriptor, and even used it again.
  if (now.st_ino != identity_.st_ino || now.st_dev != identity_.st_dev) Open(0);
  if (error_ != 0) return;
  if (S_ISREG(identity_.st_mode)) host::Call(SYS_lseek, file_, size_, SEEK_SET);
  error_ = static_cast<int>(-host::WriteAll(file_, text));
}

void TraceFile::Write(std::string& text) {
  // A child that was forked has a copy of all this.
  if (error_ == 0 && host::ProcessId() == pid_) {
    const auto length = std::ssize(text);
    const bool regular = S_ISREG(identity_.st_mode);
    WriteAtEnd(regular ? text += closing_ : text);
    if (error_ == 0) {
      size_ += length;
    } else if (regular && size_ > 0) {
      host::Call(SYS_pwrite64, file_, closing_.data(), closing_.size(), size_);
      host::Call(SYS_ftruncate, file_, size_ + closing_.size());
    }
  }
  text.clear();
}

void TraceFile::Close() {
  if (error_ == 0 && !S_ISREG(identity_.st_mode)) WriteAtEnd(closing_);
  if (error_ == 0) error_ = static_cast<int>(-host::Call(SYS_close, file_));
}

}  // namespace rtshim::trace
