// The files of /proc and /sys that describe the target, and not the host.

#ifndef RTSHIM_SHIM_LINUX_SYSTEM_FILES_H_
#define RTSHIM_SHIM_LINUX_SYSTEM_FILES_H_

#include <optional>
#include <string>
#include <string_view>

#include "shim/simulation/simulated_thread.h"

namespace rtshim {

// Empty for any other path.
std::optional<std::string> SystemFileText(const SimulatedThread& self,
                                          std::string_view path);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_SYSTEM_FILES_H_
