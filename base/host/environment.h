// The process's environment.

#ifndef RTSHIM_BASE_HOST_ENVIRONMENT_H_
#define RTSHIM_BASE_HOST_ENVIRONMENT_H_

#include <unistd.h>

#include <string>
#include <string_view>

namespace rtshim::host {

// Empty if the variable is not set. This is not getenv(), since a program may
// define its own, which is not ready when the runtime starts.
inline std::string Environment(std::string_view name) {
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (text.starts_with(name) && text.substr(name.size()).starts_with('=')) {
      return std::string(text.substr(name.size() + 1));
    }
  }
  return "";
}

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_ENVIRONMENT_H_
