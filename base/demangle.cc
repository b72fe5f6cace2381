#include "base/demangle.h"

#include <absl/debugging/internal/demangle.h>
#include <absl/strings/strip.h>

#include <array>

namespace rtshim {

std::string ShortName(const std::string& symbol) {
  std::array<char, 512> name{};
  if (!absl::debugging_internal::Demangle(symbol.c_str(), name.data(),
                                          name.size())) {
    return symbol;
  }
  return std::string(absl::StripSuffix(name.data(), "()"));
}

}  // namespace rtshim
