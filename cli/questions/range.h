// The values of `rtshim search --vary`, in rising order.

#ifndef RTSHIM_CLI_QUESTIONS_RANGE_H_
#define RTSHIM_CLI_QUESTIONS_RANGE_H_

#include <functional>
#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim::questions {

struct Range {
  std::string key;  // Of the target, or env.NAME.
  std::vector<std::string> values;
  bool is_list = false;  // The user has named each value.
  // The target refuses whole stretches of such values, never single ones.
  bool is_continuous = false;
};

// "cpu.clock=100MHz..1.2GHz" gives a ladder (ladder.h) of the kind that the key
// takes. In a list, "cpu.cores=1..4,8", a range is one of whole numbers.
StatusOr<Range> ParseRange(const std::string& text);

// Drops the values that do not go with the rest of the target, as most sizes of
// a cache do not. `load` gets KEY=VALUE. Fails if no value is left, or if the
// user has named one that is dropped.
Status KeepAllowed(Range& range,
                   const std::function<Status(const std::string&)>& load);

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_RANGE_H_
