// A set of cores, laid out like the start of Linux's CPU mask.

#ifndef RTSHIM_HAL_CORE_CORE_SET_H_
#define RTSHIM_HAL_CORE_CORE_SET_H_

#include <array>
#include <bit>
#include <cstdint>

#include "hal/core/core.h"
#include "target/target.h"

namespace rtshim {

class CoreSet {
 public:
  static CoreSet Only(CoreId core) {
    CoreSet set;
    set.Add(core);
    return set;
  }
  static CoreSet FirstN(int count) {
    CoreSet set;
    for (CoreId core = 0; core < count; ++core) set.Add(core);
    return set;
  }

  void Add(CoreId core) { words_[core / 64] |= uint64_t{1} << (core % 64); }
  bool Has(CoreId core) const {
    return core >= 0 && (words_[core / 64] >> (core % 64) & 1) != 0;
  }
  bool empty() const { return *this == CoreSet(); }

  // Calls `visit` with each member, in ascending order.
  template <typename Visit>
  void ForEach(Visit visit) const {
    for (int word = 0; word < kWords; ++word) {
      for (uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
        visit(word * 64 + std::countr_zero(bits));
      }
    }
  }

  friend bool operator==(const CoreSet&, const CoreSet&) = default;

 private:
  static constexpr int kWords = kMaxCores / 64;

  std::array<uint64_t, kWords> words_{};
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CORE_CORE_SET_H_
