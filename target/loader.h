// Reads and prints targets. docs/targets.md describes the format.
//
// This code runs at the start of every simulated program, so it uses no locale,
// stream or thread, and throws nothing. Each error is one line that says where
// the fault is and how to mend it.

#ifndef RTSHIM_TARGET_LOADER_H_
#define RTSHIM_TARGET_LOADER_H_

#include <absl/types/span.h>

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "base/status.h"
#include "target/target.h"

namespace rtshim {

inline constexpr std::string_view kDefaultTarget = "cortex-a53";
inline constexpr int kTargetFormat = 1;

// `overrides` are KEY=VALUE, as given to --set.
StatusOr<Target> LoadTarget(std::string_view preset_or_path,
                            absl::Span<const std::string> overrides);
StatusOr<Target> ParseTarget(std::string_view toml,
                             absl::Span<const std::string> overrides);

struct Preset {
  std::string_view name;
  std::string_view toml;  // Its first line is a comment that sums it up.
};

// The files of target/presets/, by name.
absl::Span<const Preset> Presets();
// The preset called `name`, or null.
const Preset* FindPreset(std::string_view name);

// Every key that has a value. ParseTarget gives the same target back.
std::string TargetToToml(const Target& target);
// The same keys and values. Callers include <nlohmann/json.hpp>.
nlohmann::ordered_json TargetToJson(const Target& target);
// Every section and key with its default and meaning, in Markdown.
std::string TargetReference();

}  // namespace rtshim

#endif  // RTSHIM_TARGET_LOADER_H_
