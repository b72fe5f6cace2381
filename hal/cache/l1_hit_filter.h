// The accesses of one core that are known to be plain first-level hits.
//
// A plain hit takes no time and changes nothing but its line's stamp. Nearly
// all accesses are such, and this table tells so with one comparison, whatever
// the geometry. It only ever spares work: an entry may be dropped at any time,
// and must be when its line leaves the cache or loses the right to be written.
//
// Memory is cut into granules, the size of the smaller first-level line. The
// key of an access is the sum of its first and last granule, so that one which
// crosses into a second is as quick as one that does not. Loads, stores and
// fetches have keys of their own through a bias on their addresses.

#ifndef RTSHIM_HAL_CACHE_L1_HIT_FILTER_H_
#define RTSHIM_HAL_CACHE_L1_HIT_FILTER_H_

#include <array>
#include <cstdint>

#include "hal/cache/tag_array.h"

namespace rtshim {

enum class AccessKind : uint8_t { kLoad, kStore, kFetch };

class L1HitFilter {
 public:
  using Places =
      std::array<uint16_t, 2>;  // Of the first and last line's stamp.

  // `shift` is the logarithm of the granule. No access of more than a granule
  // has a key, and no key is zero.
  static uint64_t Bias(AccessKind kind, int shift) {
    constexpr uint64_t kGranules = (uint64_t{1} << 32) + (kEntries / 6);
    return (static_cast<uint64_t>(kind) + 1) * kGranules << shift;
  }
  static uint64_t Key(uint64_t first_byte, uint64_t last_byte, int shift) {
    return (first_byte >> shift) + (last_byte >> shift);
  }

  bool Has(uint64_t key) const { return keys_[Index(key)] == key; }
  Places StampsOf(uint64_t key) const { return stamps_[Index(key)]; }

  void Add(uint64_t key) { keys_[Index(key)] = key; }
  void SetStamps(uint64_t key, Places stamps) { stamps_[Index(key)] = stamps; }

  // Drops every access that touches the line at the biased address `first`.
  void Drop(uint64_t first, uint64_t bytes, int shift) {
    uint64_t key = Key(first, first, shift);
    uint64_t granules = bytes >> shift;
    DropKey(key - 1);
    do {
      DropKey(key++);
      DropKey(key++);
    } while (--granules != 0);
  }

 private:
  static constexpr int kIndexBits = 13;
  static constexpr uint64_t kEntries = 1 << kIndexBits;

  // Arrays often lie a power of two apart. So this adds the key's next higher
  // bits to its lowest, in one multiplication.
  static uint32_t Index(uint64_t key) {
    constexpr int kRest = 32 - kIndexBits;
    constexpr uint32_t kFactor = (1 << kRest) + (1 << (kRest - kIndexBits));
    return static_cast<uint32_t>(key) * kFactor >> kRest;
  }

  void DropKey(uint64_t key) {
    uint64_t& entry = keys_[Index(key)];
    entry = entry == key ? 0 : entry;
  }

  // Apart, so that more of the keys stay in the host's first-level cache.
  std::array<uint64_t, kEntries> keys_{};
  std::array<Places, kEntries> stamps_{};
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_L1_HIT_FILTER_H_
