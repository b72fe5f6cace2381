// Chooses the rungs to try, to find the first one of a ladder that has some
// property. Nothing here assumes that the later rungs have it too.

#ifndef RTSHIM_CLI_QUESTIONS_FRONTIER_H_
#define RTSHIM_CLI_QUESTIONS_FRONTIER_H_

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

namespace rtshim::questions {

// By rung, whether it has the property.
using Seen = std::map<size_t, bool>;

std::optional<size_t> FirstFound(const Seen& seen);

// These give the rungs to try next, and none once the rung below the first
// found has been tried or nothing is left to try. `width` is how many runs can
// go on at once.

// Looks over the whole ladder, more closely if it finds nothing, then narrows
// down, and last looks just above what it found. Tries all of a short ladder.
std::vector<size_t> Survey(size_t rungs, const Seen& seen, size_t width);
// Climbs in growing strides and then narrows down, so it never goes far beyond
// what it finds. Rung 0 has been seen.
std::vector<size_t> Climb(size_t rungs, const Seen& seen, size_t width);

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_FRONTIER_H_
