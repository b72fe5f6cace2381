// The energy of a run, from the target's figures for events and for time.

#ifndef RTSHIM_HAL_CACHE_ENERGY_H_
#define RTSHIM_HAL_CACHE_ENERGY_H_

#include <cstdint>

#include "base/time.h"
#include "hal/cache/hierarchy.h"
#include "target/target.h"

namespace rtshim {

struct Activity {
  Duration elapsed;
  double busy_core_seconds = 0;
  int64_t instructions = 0;
  const Hierarchy* hierarchy = nullptr;  // Null if caches were not modelled.
};

// In joules.
struct Energy {
  double total() const { return board + cores + caches + memory; }

  double board = 0;
  double cores = 0;
  double caches = 0;
  double memory = 0;
};

Energy EstimateEnergy(const Target& target, const Activity& activity);

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_ENERGY_H_
