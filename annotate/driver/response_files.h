// Response files, as GCC and clang read them.

#ifndef RTSHIM_ANNOTATE_DRIVER_RESPONSE_FILES_H_
#define RTSHIM_ANNOTATE_DRIVER_RESPONSE_FILES_H_

#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim::annotate {

// Replaces each @FILE by the words in it. One that cannot be read stays, for
// clang to complain about.
StatusOr<std::vector<std::string>> ExpandResponseFiles(
    const std::vector<std::string>& arguments);

// The text of a response file that holds `arguments`.
std::string ResponseFileText(const std::vector<std::string>& arguments);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_DRIVER_RESPONSE_FILES_H_
