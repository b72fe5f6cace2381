// Finds a program, and makes sure that the runtime will get into it.
//
// The dynamic loader ignores LD_PRELOAD for static and set-user-ID programs,
// which would then run in host time without a word. They are refused.

#ifndef RTSHIM_CLI_PROGRAM_H_
#define RTSHIM_CLI_PROGRAM_H_

#include <string>

#include "base/status.h"

namespace rtshim {

// The path of `name`, searched as a shell would: a dynamically linked x86-64
// program, or a script whose interpreter is one.
StatusOr<std::string> FindProgram(const std::string& name);

}  // namespace rtshim

#endif  // RTSHIM_CLI_PROGRAM_H_
