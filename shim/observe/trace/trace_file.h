// A file that is written as the run goes on, and is whole after each write.
//
// Every write ends with the closing text, which the next one overwrites. So the
// file is valid however the process dies, and after the disk has filled up. A
// pipe gets the closing text only at the end.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_TRACE_FILE_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_TRACE_FILE_H_

#include <sys/stat.h>

#include <cstdint>
#include <string>
#include <utility>

namespace rtshim::trace {

class TraceFile {
 public:
  TraceFile(std::string path, std::string closing);

  const std::string& path() const { return path_; }
  // The first errno, or 0. After an error, nothing more is written.
  int error() const { return error_; }

  // Takes `text`, and leaves it empty.
  void Write(std::string& text);
  void Close();

 private:
  void Open(int flags);
  void WriteAtEnd(const std::string& text);

  const std::string path_;
  const std::string closing_;
  const int64_t pid_;
  int file_ = -1;
  struct stat identity_{};
  int64_t size_ = 0;  // Without the closing text.
  int error_ = 0;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_TRACE_FILE_H_
