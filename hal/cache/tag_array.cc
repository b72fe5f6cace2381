#include "hal/cache/tag_array.h"

#include <algorithm>

namespace rtshim {

TagArray::TagArray(const CacheSettings& settings, Stamp* stamps)
    : ways_(settings.ways),
      shift_(std::countr_zero(static_cast<uint64_t>(settings.line))),
      set_mask_(static_cast<uint32_t>(settings.sets() - 1)),
      replacement_(settings.replacement),
      tags_((settings.size / settings.line) + kLanes, ~0U),
      stamps_(stamps) {}

Way TagArray::ChooseWay(LineNumber line) {
  const Way empty = Search(line, ~0U, ~kEmpty);
  if (empty != kNoWay) {
    const Way ghost = FindGhost(line);
    return ghost != kNoWay ? ghost : empty;
  }
  const Way first = FirstWay(line);
  if (replacement_ == Replacement::kLru) return Oldest(first);
  if (replacement_ == Replacement::kPseudoLru) return FollowTree(first);
  // A linear congruential generator, whose upper bits are the good ones.
  random_ = (random_ * 6364136223846793005U) + 1442695040888963407U;
  return first + static_cast<Way>(((random_ >> 32) * ways_) >> 32);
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
