// The names of global and static variables, which Abseil's symbolizer lacks.

#ifndef RTSHIM_SHIM_HOST_VARIABLES_H_
#define RTSHIM_SHIM_HOST_VARIABLES_H_

#include <string>

namespace rtshim::host {

// "queue", or "queue+64" inside it. Empty if no symbol table knows `address`.
std::string VariableAt(const void* address);

}  // namespace rtshim::host

#endif  // RTSHIM_SHIM_HOST_VARIABLES_H_
