#include "osmodel/jobs/backlog.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace rtshim {
namespace {

// Beyond this, events count as having come earlier than they did.
constexpr size_t kMostEntries = 1 << 16;

}  // namespace

void Backlog::Put(Sent sent, int64_t units, int priority) {
  if (units <= 0) return;
  units = std::min(units, std::numeric_limits<int64_t>::max() - units_);
  units_ += units;
  if (entries_.size() == kMostEntries) {
    entries_.back().units += units;
    entries_.back().merged = true;
    return;
  }
  auto place = entries_.end();
  while (place != entries_.begin() && std::prev(place)->priority < priority)
    --place;
  entries_.insert(place, {std::move(sent), units, priority});
}

void Backlog::Take(int64_t units, std::vector<Sent>& taken) {
  while (units > 0 && !entries_.empty()) {
    Entry& entry = entries_.front();
    if (!std::exchange(entry.begun, true) || entry.merged)
      taken.push_back(entry.sent);
    const int64_t part = std::min(units, entry.units);
    units -= part;
    units_ -= part;
    if ((entry.units -= part) == 0) entries_.pop_front();
  }
}

}  // namespace rtshim
