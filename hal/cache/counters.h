// What the cache model counts.

#ifndef RTSHIM_HAL_CACHE_COUNTERS_H_
#define RTSHIM_HAL_CACHE_COUNTERS_H_

#include <cstdint>

#include "base/time.h"
#include "target/memory_settings.h"

namespace rtshim {

struct CacheCounters {
  friend bool operator==(const CacheCounters&, const CacheCounters&) = default;
  CacheCounters& operator+=(const CacheCounters& other) {
    accesses += other.accesses;
    misses += other.misses;
    write_backs += other.write_backs;
    invalidations += other.invalidations;
    prefetches += other.prefetches;
    return *this;
  }

  int64_t accesses = 0;  // Without the write-backs that it receives.
  int64_t misses = 0;
  int64_t write_backs = 0;    // Of modified lines, to the next level.
  int64_t invalidations = 0;  // Of lines that another core wrote to.
  int64_t prefetches = 0;
};

// Of one thread or function: everything that its own accesses caused.
struct MemoryAccount {
  friend bool operator==(const MemoryAccount&, const MemoryAccount&) = default;

  ByLevel<CacheCounters> caches{};
  Duration stall;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_COUNTERS_H_
