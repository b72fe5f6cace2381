#include "base/host/call.h"

#include <cstring>

namespace rtshim::host {

std::string ErrorText(int64_t number) {
  const char* text = strerrordesc_np(static_cast<int>(number));
  return text != nullptr ? text : "unknown error";
}

}  // namespace rtshim::host
