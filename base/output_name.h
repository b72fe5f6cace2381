// The names of a run's output files, in which %p stands for the process id.

#ifndef RTSHIM_BASE_OUTPUT_NAME_H_
#define RTSHIM_BASE_OUTPUT_NAME_H_

#include <string>

#include "absl/strings/str_replace.h"

namespace rtshim {

// "%%p" gives "%p". Any other '%' is an ordinary character.
inline std::string ExpandOutputName(const std::string& name, int pid) {
  return absl::StrReplaceAll(name,
                             {{"%%p", "%p"}, {"%p", std::to_string(pid)}});
}

// The name that expands to `path`.
inline std::string EscapeOutputName(const std::string& path) {
  return absl::StrReplaceAll(path, {{"%p", "%%p"}});
}

}  // namespace rtshim

#endif  // RTSHIM_BASE_OUTPUT_NAME_H_
