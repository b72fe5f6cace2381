// Stacks, for reports.

#ifndef RTSHIM_SHIM_NATIVE_HOST_BACKTRACE_H_
#define RTSHIM_SHIM_NATIVE_HOST_BACKTRACE_H_

#include <string>
#include <vector>

#include "shim/native/host/context.h"

namespace rtshim::host {

// The functions on the stack of a suspended context, innermost first, without
// the runtime's own. A recursion is folded into one line.
std::vector<std::string> Backtrace(const Context& context);

}  // namespace rtshim::host

#endif  // RTSHIM_SHIM_NATIVE_HOST_BACKTRACE_H_
