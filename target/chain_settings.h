// The [[chains]] section of a target.

#ifndef RTSHIM_TARGET_CHAIN_SETTINGS_H_
#define RTSHIM_TARGET_CHAIN_SETTINGS_H_

#include <optional>
#include <string>
#include <vector>

#include "base/time.h"

namespace rtshim {

struct ChainSettings {
  std::string name;
  std::vector<std::string>
      threads;  // Shell patterns, in the order of the data.
  std::optional<Duration> deadline;
};

}  // namespace rtshim

#endif  // RTSHIM_TARGET_CHAIN_SETTINGS_H_
