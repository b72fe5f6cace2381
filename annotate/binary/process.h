// Starts other tools, without a shell. A command's first word is looked up in
// PATH.

#ifndef RTSHIM_ANNOTATE_BINARY_PROCESS_H_
#define RTSHIM_ANNOTATE_BINARY_PROCESS_H_

#include <unistd.h>

#include <functional>
#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim::annotate {

// A file without a name, for what a tool reads or writes.
class MemoryFile {
 public:
  MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  int descriptor() const { return descriptor_; }
  // Other processes can open it while this one lives.
  std::string path() const;

  std::string Read() const;
  void Write(const std::string& bytes) const;

 private:
  int descriptor_;
};

struct Streams {
  int input = STDIN_FILENO;
  int output = STDOUT_FILENO;
  int error = STDERR_FILENO;
};

// Waits for the command, and gives its exit status as a shell would.
// `meanwhile` is called many times a second.
StatusOr<int> RunProcess(std::vector<std::string> command, Streams streams = {},
                         const std::function<void()>& meanwhile = nullptr);

// Gives the command's standard output; or, if it fails, an error with its
// standard error.
StatusOr<std::string> Capture(const std::vector<std::string>& command);

// Points into `words`, and ends with a null.
std::vector<char*> ArgumentVector(std::vector<std::string>& words);

// Runs the command in place of this process. Returns only on failure.
Status ReplaceProcess(std::vector<std::string> command);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_PROCESS_H_
