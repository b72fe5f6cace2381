// The library functions whose time the target's OS costs give.

#ifndef RTSHIM_SHIM_NATIVE_COSTS_OS_CALLS_H_
#define RTSHIM_SHIM_NATIVE_COSTS_OS_CALLS_H_

#include <string_view>

namespace rtshim {

// Whether it is one of the C or C++ library's that only passes its arguments on
// to the kernel, or that the OS model performs.
bool IsForOs(std::string_view symbol);

// Whether it is the name of a system call, or begins like a family of them. It
// may be any library's.
bool IsNamedLikeSystemCall(std::string_view symbol);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_COSTS_OS_CALLS_H_
