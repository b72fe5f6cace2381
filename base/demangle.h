// Short names of C++ symbols, for code that must not use the program's heap as
// the C++ library's demangler does.

#ifndef RTSHIM_BASE_DEMANGLE_H_
#define RTSHIM_BASE_DEMANGLE_H_

#include <string>

namespace rtshim {

// Without the parameters. `symbol` itself if it is not mangled.
std::string ShortName(const std::string& symbol);

}  // namespace rtshim

#endif  // RTSHIM_BASE_DEMANGLE_H_
