// A program that was started by itself executes itself once more, to get what
// `rtshim run` would have set up: the same addresses in every run, the runtime
// in front of libc and in its children, and the right to write the report.

#ifndef RTSHIM_SHIM_RESTART_H_
#define RTSHIM_SHIM_RESTART_H_

namespace rtshim {

// Returns if there is no need, or no way.
void RestartIfNeeded(char** arguments);

// Whether this is the process that was started, as opposed to a child.
bool IsOwner();

}  // namespace rtshim

#endif  // RTSHIM_SHIM_RESTART_H_
