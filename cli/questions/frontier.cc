#include "cli/questions/frontier.h"

#include <algorithm>
#include <iterator>

namespace rtshim::questions {
namespace {

constexpr size_t kShortLadder = 32;
constexpr size_t kLeastSurveySteps = 16;
// A decimal ladder has 1000 rungs to a factor of ten, and 200 from 1 to 2.
constexpr size_t kUsualSurveyStep = 128;
constexpr size_t kCloserLook = 4;
constexpr size_t kFirstStride = 200;
// More runs at once would hardly save a round.
constexpr size_t kWidest = 15;

std::vector<size_t> Unseen(std::vector<size_t> rungs, const Seen& seen) {
  std::erase_if(rungs, [&](size_t rung) { return seen.contains(rung); });
  return rungs;
}

// From `first` to `last` in at most `steps` equal steps.
std::vector<size_t> Spread(size_t first, size_t last, size_t steps) {
  steps = std::min(steps, last - first);
  std::vector<size_t> rungs = {first};
  for (size_t i = 1; i <= steps; ++i) {
    rungs.push_back(first + (last - first) * i / steps);
  }
  return rungs;
}

// Between `found` and the nearest rung below it that has been seen.
std::vector<size_t> Narrow(size_t found, const Seen& seen, size_t width) {
  if (found == seen.begin()->first) return {};
  const size_t below = std::prev(seen.find(found))->first;
  return Unseen(Spread(below, found, std::clamp<size_t>(width, 1, kWidest) + 1),
                seen);
}

}  // namespace

std::optional<size_t> FirstFound(const Seen& seen) {
  const auto found = std::ranges::find(seen, true, &Seen::value_type::second);
  if (found == seen.end()) return std::nullopt;
  return found->first;
}

std::vector<size_t> Survey(size_t rungs, const Seen& seen, size_t width) {
  const size_t steps = rungs <= kShortLadder
                           ? rungs
                           : std::clamp(rungs / kUsualSurveyStep,
                                        kLeastSurveySteps, kShortLadder);
  std::vector<size_t> next = Unseen(Spread(0, rungs - 1, steps), seen);
  if (!next.empty()) return next;
  const std::optional<size_t> found = FirstFound(seen);
  if (!found) return Unseen(Spread(0, rungs - 1, steps * kCloserLook), seen);
  next = Narrow(*found, seen, width);
  if (!next.empty()) return next;
  for (const size_t above : {1, 4, 16}) {
    if (*found + above < rungs) next.push_back(*found + above);
  }
  return Unseen(next, seen);
}

std::vector<size_t> Climb(size_t rungs, const Seen& seen, size_t width) {
  if (const std::optional<size_t> found = FirstFound(seen)) {
    return Narrow(*found, seen, width);
  }
  const size_t last = seen.rbegin()->first;
  return Unseen({std::min(last + std::max(last, kFirstStride), rungs - 1)},
                seen);
}

}  // namespace rtshim::questions
