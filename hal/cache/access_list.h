// What a task has touched while it ran ahead, and has yet to show the caches.
//
// Code records as little as it can: the host's address, its own count of
// subcycles, and the number of its site. Everything that a site's accesses have
// in common is in the table of sites.

#ifndef RTSHIM_HAL_CACHE_ACCESS_LIST_H_
#define RTSHIM_HAL_CACHE_ACCESS_LIST_H_

#include <algorithm>
#include <cstdint>
#include <span>

#include "base/time.h"
#include "hal/cache/counters.h"
#include "hal/cache/l1_hit_filter.h"
#include "target/work_factor.h"

namespace rtshim {

struct Access {
  uint64_t address;
  uint32_t site;
  uint32_t subcycle;  // Wraps round.
};

// Recorded addresses from `begin` on that lie side by side on the target too.
struct AddressWindow {
  bool Contains(uint64_t address) const { return address - begin < size; }

  uint64_t begin = 0;
  uint64_t size = 0;
  uint64_t target = 0;
};

enum class SiteForm : uint8_t {
  kSingle,
  kLength,  // No access: its address is the size of the next range.
  kRange,  // Goes through its bytes a step at a time, as a library's loop does.
};

// A place in the code that touches memory.
struct Site {
  AccessKind kind = AccessKind::kLoad;
  SiteForm form = SiteForm::kSingle;
  bool is_fixed = false;  // `window` holds all of its addresses, for good.
  uint16_t bytes = 1;
  uint16_t weight = 1;  // The loads or stores that one record stands for.
  MemoryAccount* function = nullptr;
  AddressWindow window{};  // Otherwise that of its last address.
};

struct AccessList {
  bool empty() const { return pending.empty(); }
  int64_t SubcycleOf(const Access& access) const {
    return std::max(static_cast<int32_t>(access.subcycle - first_subcycle), 0);
  }

  std::span<const Access> pending;
  uint32_t first_subcycle = 0;
  uint32_t carry = 0;  // For Frequency::ToDuration, at the first subcycle.
  // From the first subcycle to the end of the task's delay, without stalls.
  Duration length;
  // It stretches the time between accesses, and their stalls. `length` has it.
  WorkFactor factor{};
  uint64_t range_bytes = 0;
  uint64_t range_done = 0;
  MemoryAccount* account = nullptr;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_ACCESS_LIST_H_
