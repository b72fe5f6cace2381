// Finds the factor by which work may grow before a deadline is missed.
//
// From a program that is met, each factor climbs from 1 to the first one that
// is not. From a program that misses, it descends to the first one that is met.

#ifndef RTSHIM_CLI_QUESTIONS_HEADROOM_H_
#define RTSHIM_CLI_QUESTIONS_HEADROOM_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "base/status.h"
#include "cli/questions/trial.h"

namespace rtshim::questions {

inline constexpr double kLeastFactor = 0.01;
inline constexpr double kGreatestFactor = 1000;
// More threads of one name than this grow only together.
inline constexpr int kMostNamesakesApart = 16;

// The threads whose work grows, and how far it may.
struct Headroom {
  enum class Scope : uint8_t { kThread, kName, kAll };

  Scope scope = Scope::kAll;
  std::string name;
  std::vector<int> ids;

  std::optional<double> factor;  // The greatest that is met, if any is.
  // The run just above it; without a factor, the one with the least work.
  // Nothing if even kGreatestFactor is met.
  std::optional<Trial> limit;
};

struct HeadroomResult {
  Trial baseline;
  std::vector<Headroom> headrooms;  // The last is that of all threads.
};

// `width` is how many runs can go on at once.
StatusOr<HeadroomResult> FindHeadroom(const TryAll& try_all, size_t width);

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_HEADROOM_H_
