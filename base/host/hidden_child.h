// Runs a command in such a way that the simulated program never sees a child.
//
// A keeper process stands between the two. It sends no signal when it ends, and
// so is hidden from wait(). The command has a session of its own, no standard
// input, and the standard error for its standard output.

#ifndef RTSHIM_BASE_HOST_HIDDEN_CHILD_H_
#define RTSHIM_BASE_HOST_HIDDEN_CHILD_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace rtshim::host {

// The callbacks run in other processes, so they can tell their findings only
// through shared memory.
struct HiddenChild {
  // What `descriptor` is in the child.
  static constexpr int kDescriptor = 3;

  std::string command;
  std::vector<std::string> environment;
  int descriptor;
  // Asked ten times a second.
  std::function<bool()> should_be_killed;
  std::function<void(int64_t error)> on_not_started;
  std::function<void(int wait_status)> on_end;
};

// False if there can be no further process.
bool Start(const HiddenChild& child);

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_HIDDEN_CHILD_H_
