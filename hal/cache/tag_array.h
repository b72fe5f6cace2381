// The tags of one set-associative cache, and its choice of victims.
//
// Every line has a stamp, the time of its last use on some rising count. LRU
// takes the oldest. Pseudo-LRU is the usual tree, whose bits each point away
// from the half that was used last; so it too can be read off the stamps, and a
// hit costs one store under either. A set with an empty way never evicts.
//
// A line that another core invalidates leaves its tag: the empty way still
// knows what it held, so that the next miss on it can be explained.

#ifndef RTSHIM_HAL_CACHE_TAG_ARRAY_H_
#define RTSHIM_HAL_CACHE_TAG_ARRAY_H_

#include <emmintrin.h>

#include <bit>
#include <cstdint>
#include <vector>

#include "target/memory_settings.h"

namespace rtshim {

// Target addresses are below this, so a line's number takes 31 bits.
inline constexpr uint64_t kAddressSpace = uint64_t{1} << 35;

using LineNumber = uint32_t;
using Stamp = uint64_t;
using Way = int;  // Counts through all sets.
inline constexpr Way kNoWay = -1;

class TagArray {
 public:
  // `stamps` has one for each line, and outlives the array.
  TagArray(const CacheSettings& settings, Stamp* stamps);

  uint32_t line_bytes() const { return 1U << shift_; }
  LineNumber LineOf(uint64_t address) const {
    return static_cast<LineNumber>(address >> shift_);
  }
  uint64_t AddressOf(LineNumber line) const { return uint64_t{line} << shift_; }

  Way Find(LineNumber line) const { return Search(line, line, 0); }
  Way FindInvalidated(LineNumber line) const {
    return Search(line, line | kEmpty, 0);
  }
  Way FindValidOrInvalidated(LineNumber line) const {
    return Search(line, line | kEmpty, kEmpty);
  }
  bool IsEmpty(Way way) const { return tags_[way] >= kEmpty; }
  LineNumber LineIn(Way way) const { return tags_[way]; }

  void Touch(Way way, Stamp stamp) {
    if (replacement_ != Replacement::kRandom) stamps_[way] = stamp;
  }
  // The way in which to put `line`, which is not in the cache.
  Way ChooseWay(LineNumber line);
  void Put(Way way, LineNumber line) {
    empty_ways_ -= IsEmpty(way) ? 1 : 0;
    tags_[way] = line;
  }
  void InvalidateKeepingTag(Way way) {
    ++empty_ways_;
    tags_[way] |= kEmpty;
  }

 private:
  static constexpr uint32_t kEmpty = 1U << 31;
  static constexpr int kLanes = 4;
  static constexpr int kWaysAtOnce = 4 * kLanes;

  Way FirstWay(LineNumber line) const {
    return static_cast<Way>(line & set_mask_) * ways_;
  }

  // A bit for each of a few ways from `first` on whose tag, with the bits
  // `ignored` set, is `wanted`.
  uint32_t Compare(Way first, uint32_t wanted, uint32_t ignored) const {
    const __m128i tags =
        _mm_loadu_si128(reinterpret_cast<const __m128i*>(&tags_[first]));
    const __m128i equal = _mm_cmpeq_epi32(
        _mm_or_si128(tags, _mm_set1_epi32(static_cast<int>(ignored))),
        _mm_set1_epi32(static_cast<int>(wanted)));
    return _mm_movemask_ps(_mm_castsi128_ps(equal));
  }

  // The first such way in the set of `line`. It may compare ways of the next
  // set too, and then disregards them.
  [[gnu::always_inline]] Way Search(LineNumber line, uint32_t wanted,
                                    uint32_t ignored) const {
    const Way first = FirstWay(line);
    const auto lanes = [&](int group) {
      return Compare(first + (group * kLanes), wanted, ignored)
             << (group * kLanes);
    };
    uint32_t found = lanes(0);
    if (ways_ > kLanes) {
      if (ways_ > kWaysAtOnce) return SearchLongSet(first, wanted, ignored);
      found |= lanes(1);
      if (ways_ > 2 * kLanes) found |= lanes(2) | lanes(3);
    }
    const int way = std::countr_zero(found | (1U << kWaysAtOnce));
    return way < ways_ ? first + way : kNoWay;
  }

  Way SearchLongSet(Way first, uint32_t wanted, uint32_t ignored) const;
  Way Oldest(Way first) const;
  Way FollowTree(Way first) const;

  int ways_;
  int shift_;
  uint32_t set_mask_;
  int64_t empty_ways_;
  Replacement replacement_;
  std::vector<uint32_t> tags_;
  Stamp* stamps_;
  uint64_t random_ = 0;
};

inline Way TagArray::ChooseWay(LineNumber line) {
  const Way empty = empty_ways_ == 0 ? kNoWay : Search(line, ~0U, ~kEmpty);
  if (empty != kNoWay) {
    const Way invalidated = FindInvalidated(line);
    return invalidated != kNoWay ? invalidated : empty;
  }
  const Way first = FirstWay(line);
  if (replacement_ == Replacement::kLru) return Oldest(first);
  if (replacement_ == Replacement::kPseudoLru) return FollowTree(first);
  // A linear congruential generator, whose upper bits are the good ones.
  random_ = (random_ * 6364136223846793005U) + 1442695040888963407U;
  return first + static_cast<Way>(((random_ >> 32) * ways_) >> 32);
}

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_TAG_ARRAY_H_
