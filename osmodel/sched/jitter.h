// Seeded scheduling jitter, for hunting rare misses and deadlocks.
//
// Each time that a thread gets a core, the core first stalls for a random time.
// Half of the draws are uniform up to the limit; the rest are spread over its
// orders of magnitude, so that narrow windows are hit as well as wide ones.
// Draws are taken in virtual-time order, so a seed always gives the same run.

#ifndef RTSHIM_OSMODEL_SCHED_JITTER_H_
#define RTSHIM_OSMODEL_SCHED_JITTER_H_

#include <cstdint>

#include "base/time.h"
#include "target/os_settings.h"

namespace rtshim {

class Jitter {
 public:
  explicit Jitter(const SimSettings& sim)
      : limit_(sim.seed == 0 ? Duration() : sim.jitter), state_(sim.seed) {}

  Duration Draw() {
    if (limit_.is_zero()) return Duration();
    const uint64_t scale = Next() % 16;
    const uint64_t range = limit_.nanos() >> (scale < 8 ? scale + 1 : 0);
    return Duration::Nanos(static_cast<int64_t>(Next() % (range + 1)));
  }

 private:
  // SplitMix64: unlike the standard distributions, the same in every library.
  uint64_t Next() {
    uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
  }

  const Duration limit_;
  uint64_t state_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_JITTER_H_
