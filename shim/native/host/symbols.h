// The names of the loaded program's functions and variables.
//
// This is the runtime's one reader of ELF files. It cannot use libelf or the
// C++ library's demangler, which allocate from the program's heap.

#ifndef RTSHIM_SHIM_NATIVE_HOST_SYMBOLS_H_
#define RTSHIM_SHIM_NATIVE_HOST_SYMBOLS_H_

#include <string>

namespace rtshim::host {

// "queue", or "queue+64" inside it. Empty if no symbol table knows `address`.
std::string VariableAt(const void* address);

// The function that holds `address`, or else VariableAt().
std::string SymbolAt(const void* address);

}  // namespace rtshim::host

#endif  // RTSHIM_SHIM_NATIVE_HOST_SYMBOLS_H_
