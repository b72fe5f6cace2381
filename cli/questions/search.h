// Finds the least value of a key at which every deadline is met.

#ifndef RTSHIM_CLI_QUESTIONS_SEARCH_H_
#define RTSHIM_CLI_QUESTIONS_SEARCH_H_

#include <cstddef>
#include <map>
#include <optional>

#include "base/status.h"
#include "cli/questions/range.h"
#include "cli/questions/trial.h"

namespace rtshim::questions {

struct SearchResult {
  // Met with an answer. Otherwise unknown if some value may yet be met.
  Verdict verdict() const;

  std::map<size_t, Trial> trials;  // By the value's place in the range.
  std::optional<size_t> best;
};

// `width` is how many runs can go on at once.
StatusOr<SearchResult> Search(const Range& range, const TryAll& try_all,
                              size_t width);

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_SEARCH_H_
