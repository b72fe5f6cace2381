// The JSON that a command prints.

#ifndef RTSHIM_CLI_JSON_OUTPUT_H_
#define RTSHIM_CLI_JSON_OUTPUT_H_

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

namespace rtshim {

using OutputJson = nlohmann::ordered_json;

template <typename T>
OutputJson OrNull(const std::optional<T>& value) {
  return value ? OutputJson(*value) : OutputJson();
}

// A name or a message need not be UTF-8.
inline std::string Printed(const OutputJson& json) {
  return json.dump(2, ' ', false, OutputJson::error_handler_t::replace) + "\n";
}

}  // namespace rtshim

#endif  // RTSHIM_CLI_JSON_OUTPUT_H_
