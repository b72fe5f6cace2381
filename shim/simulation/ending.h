// The ways in which a run ends. However it does, the summary is printed and the
// report is written.

#ifndef RTSHIM_SHIM_SIMULATION_ENDING_H_
#define RTSHIM_SHIM_SIMULATION_ENDING_H_

#include <cstdint>

namespace rtshim {

// A verdict has statuses too: see base/verdict.h.
inline constexpr int kDeadlockStatus = 123;
inline constexpr int kErrorStatus = 125;

struct Ending {
  enum class Cause : uint8_t { kExit, kUntil, kSignal, kDeadlock, kError };

  Cause cause;
  int status = 0;  // For kSignal, the signal.
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_ENDING_H_
