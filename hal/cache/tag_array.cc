#include "hal/cache/tag_array.h"

#include <algorithm>

namespace rtshim {

TagArray::TagArray(const CacheSettings& settings, Stamp* stamps)
    : ways_(settings.ways),
      shift_(std::countr_zero(static_cast<uint64_t>(settings.line))),
      set_mask_(static_cast<uint32_t>(settings.sets() - 1)),
      empty_ways_(settings.size / settings.line),
      replacement_(settings.replacement),
      tags_((settings.size / settings.line) + kWaysAtOnce, ~0U),
      stamps_(stamps) {}

Way TagArray::SearchLongSet(Way first, uint32_t wanted,
                            uint32_t ignored) const {
  for (int done = 0; done < ways_; done += kLanes) {
    const uint32_t found = Compare(first + done, wanted, ignored);
    const int way = done + std::countr_zero(found);
    if (found != 0 && way < ways_) return first + way;
  }
  return kNoWay;
}

Way TagArray::Oldest(Way first) const {
  // Stamp and way in one number, so that the search needs no branch.
  constexpr int kWayBits = 10;
  uint64_t oldest = ~uint64_t{0};
  for (int i = 0; i < ways_; ++i) {
    oldest = std::min(oldest, (stamps_[first + i] << kWayBits) | i);
  }
  return first + static_cast<Way>(oldest % (1 << kWayBits));
}

Way TagArray::FollowTree(Way first) const {
  const auto latest = [&](Way begin, Way end) {
    return *std::max_element(stamps_ + begin, stamps_ + end);
  };
  Way end = first + ways_;
  while (end - first > 1) {
    const Way middle = (first + end) / 2;
    if (latest(first, middle) <= latest(middle, end)) {
      end = middle;
    } else {
      first = middle;
    }
  }
  return first;
}

}  // namespace rtshim
