// A repeatable stream of random numbers.
//
// Each user has a stream of its own, seeded from the target's seed and a name.
// So adding or changing one part of a model leaves the others' numbers alone,
// and two variants of a model are compared on the same arrivals.

#ifndef RTSHIM_HAL_ENGINE_RANDOM_H_
#define RTSHIM_HAL_ENGINE_RANDOM_H_

#include <cstdint>
#include <random>
#include <span>
#include <string>

#include "base/time.h"
#include "target/hardware_settings.h"

namespace rtshim {

class Random {
 public:
  Random(int64_t seed, const std::string& name);

  // From 0 up to, but not including, 1 or `count`.
  double Fraction() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
  size_t Below(size_t count) {
    return static_cast<size_t>(Fraction() * static_cast<double>(count));
  }
  // An index of `weights`.
  size_t Choose(std::span<const double> weights);

  int64_t Draw(Distribution distribution, int64_t mean);
  Duration Draw(Distribution distribution, Duration mean) {
    return Duration::Picos(Draw(distribution, mean.picos()));
  }

 private:
  // The standard fixes this engine's output, but not that of its distributions.
  std::mt19937_64 engine_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_RANDOM_H_
