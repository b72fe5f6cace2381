// What a command line meant for cc or c++ asks of rtshim-cc.
//
// Clang does the work, so whatever is not named here reaches it unchanged, and
// its errors reach the user. The driver removes only what clang would refuse or
// what would defeat the simulation: GCC's own tuning flags, the flags of a
// cross compiler, link-time optimisation and static linking.

#ifndef RTSHIM_ANNOTATE_DRIVER_INVOCATION_H_
#define RTSHIM_ANNOTATE_DRIVER_INVOCATION_H_

#include <string>
#include <vector>

#include "annotate/compiler/options.h"
#include "base/status.h"

namespace rtshim::annotate {

struct Invocation {
  std::vector<std::string> arguments;  // For clang.
  std::string target;                  // Empty for the default.
  std::string target_binary;           // Where to write it, if anywhere.
  std::string output = "a.out";
  Options options;  // Only those that come from flags.
  bool has_inputs = false;
  bool links = false;  // A program or shared library comes out.
  bool asked_for_static = false;
  bool warnings_are_errors = false;
  bool asked_for_help = false;
};

StatusOr<Invocation> ParseInvocation(const std::vector<std::string>& arguments);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_DRIVER_INVOCATION_H_
