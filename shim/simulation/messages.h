// What the runtime tells the user while the program runs.

#ifndef RTSHIM_SHIM_SIMULATION_MESSAGES_H_
#define RTSHIM_SHIM_SIMULATION_MESSAGES_H_

#include <unistd.h>

#include <string>
#include <string_view>
#include <vector>

namespace rtshim {

class Messages {
 public:
  // Keeps a way to standard error that the program cannot close.
  Messages();

  // Its descriptor, which the program must not be allowed to touch.
  int file() const { return file_; }
  void Print(std::string_view text) const;

  // These also go into the report.
  void WarnOnce(const std::string& message);
  const std::vector<std::string>& warnings() const { return warnings_; }
  void MarkUnrepeatable(const char* reason) {
    if (unrepeatable_.empty()) unrepeatable_ = reason;
  }
  // The first reason why another run may differ; empty if none can.
  const std::string& unrepeatable() const { return unrepeatable_; }

 private:
  int file_ = STDERR_FILENO;
  std::vector<std::string> warnings_;
  std::string unrepeatable_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_MESSAGES_H_
