// Something that happens by itself: periodically with jitter, as a Poisson
// process, or at recorded times. Jitter never adds up: arrival k lies within
// `jitter` after start + k * period.

#ifndef RTSHIM_HAL_ENGINE_ARRIVALS_H_
#define RTSHIM_HAL_ENGINE_ARRIVALS_H_

#include <cstdint>
#include <functional>
#include <string>

#include "base/time.h"
#include "hal/engine/random.h"
#include "hal/engine/timeline.h"
#include "target/hardware_settings.h"

namespace rtshim {

class Arrivals {
 public:
  Arrivals(const ArrivalSettings& settings, int64_t seed,
           const std::string& name, Timeline& timeline,
           std::function<void()> arrive);

  // Times count from now. A restart begins again, but for `count`.
  void Start();
  void Stop() { alarm_.Cancel(); }
  // Within `arrive`, whether another one follows.
  bool running() const { return alarm_.scheduled(); }

 private:
  void PlanNext();

  const ArrivalSettings settings_;
  Timeline& timeline_;
  Random random_;
  Alarm alarm_;
  Time base_;
  size_t index_ = 0;
  int64_t arrived_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_ARRIVALS_H_
