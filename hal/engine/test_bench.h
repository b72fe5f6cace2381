// What the unit tests of hardware models share.

#ifndef RTSHIM_HAL_ENGINE_TEST_BENCH_H_
#define RTSHIM_HAL_ENGINE_TEST_BENCH_H_

#include <cstdint>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/units.h"
#include "hal/engine/surroundings.h"
#include "target/loader.h"

namespace rtshim {

constexpr Duration Us(int64_t n) { return Duration::Micros(n); }
constexpr Time AtUs(int64_t n) { return Time() + Us(n); }

inline Target TargetOf(const std::string& toml) {
  StatusOr<Target> target = ParseTarget(toml, {});
  if (!target.ok()) throw std::invalid_argument(target.status().message());
  return *target;
}

inline void RunUntil(EventQueue& events, Time end) {
  while (events.next() <= end && !events.next().is_never()) events.FireNext();
  if (!end.is_never()) events.AdvanceTo(end);
}

// Hardware without cores. An error of the run is thrown as std::runtime_error.
struct TestBench {
  explicit TestBench(const std::string& toml) : target(TargetOf(toml)) {}

  void RunUntil(Time end = Time::Never()) { rtshim::RunUntil(events, end); }

  const Target target;
  EventQueue events;
  std::vector<std::string> warnings;
  Surroundings around{
      target, events,
      [this](const std::string& text) { warnings.push_back(text); },
      [](const std::string& text) { throw std::runtime_error(text); }};
};

inline std::ostream& operator<<(std::ostream& out, Duration duration) {
  return out << FormatDurationExactly(duration);
}
inline std::ostream& operator<<(std::ostream& out, Time time) {
  return out << time.since_start();
}

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_TEST_BENCH_H_
