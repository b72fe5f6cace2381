// What every model of hardware is given.

#ifndef RTSHIM_HAL_ENGINE_SURROUNDINGS_H_
#define RTSHIM_HAL_ENGINE_SURROUNDINGS_H_

#include <cstdint>
#include <functional>
#include <string>
#include <utility>

#include "base/time.h"
#include "hal/engine/event_queue.h"
#include "hal/engine/probes.h"
#include "hal/engine/timeline.h"
#include "target/hardware_settings.h"
#include "target/target.h"

namespace rtshim {

using Complaint = std::function<void(const std::string& message)>;

struct Surroundings {
  // `target` must outlive this. `fail` ends the run, and does not return.
  Surroundings(const Target& target, EventQueue& events, Complaint warn,
               Complaint fail)
      : settings(target.hardware),
        cores(target.cpu.cores),
        seed(target.sim.seed),
        timeline(events),
        probes(settings.probes, timeline),
        warn(std::move(warn)),
        fail(std::move(fail)) {}

  Time now() const { return timeline.now(); }

  const HardwareSettings& settings;
  const int cores;
  const int64_t seed;
  Timeline timeline;
  Probes probes;
  const Complaint warn;
  const Complaint fail;
};

// The time for `bytes` at `speed` bytes a second, rounded up.
inline Duration TimeFor(int64_t bytes, int64_t speed) {
  const __int128 picos =
      (static_cast<__int128>(bytes) * 1'000'000'000'000 + speed - 1) / speed;
  return picos >> 63 != 0 ? Duration::Infinite()
                          : Duration::Picos(static_cast<int64_t>(picos));
}

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_SURROUNDINGS_H_
