// Tells how many rounds of a busy wait can be charged without being run.
//
// An epoch counts the times at which anything may have written to memory. A
// thread that has gone round its loop within one epoch stays in the loop for as
// long as that epoch lasts.

#ifndef RTSHIM_SHIM_SIMULATION_SPINS_H_
#define RTSHIM_SHIM_SIMULATION_SPINS_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/time.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/sched/task.h"

namespace rtshim {

class Spins {
 public:
  explicit Spins(const Dispatcher& dispatcher) : dispatcher_(dispatcher) {}

  uint64_t epoch() const { return epoch_; }
  void NoteWrite() { ++epoch_; }

  // `task` spins in vain for the rest of this epoch.
  void NoteInVain(const Task& task) {
    if (task.id >= std::ssize(in_vain_)) in_vain_.resize(task.id + 1);
    in_vain_[task.id] = epoch_;
  }

  // As many rounds of `round` as cannot see memory change, which may be none.
  int64_t RoundsWithoutChange(const Task& task, Duration round) const {
    if (!SpinsInVain(task)) return 0;
    // Threads that spin in vain themselves change nothing either.
    const Time until = dispatcher_.AloneUntil(task, [&](const Task& other) {
      return SpinsInVain(other) && !other.interrupted;
    });
    return std::clamp(until - dispatcher_.PaidAt(task), Duration(),
                      kLongestSkip) /
           round;
  }

 private:
  // Another process may write to the memory, and the model does not know when.
  static constexpr Duration kLongestSkip = Duration::Millis(1);

  bool SpinsInVain(const Task& task) const {
    return task.id < std::ssize(in_vain_) && in_vain_[task.id] == epoch_;
  }

  const Dispatcher& dispatcher_;
  uint64_t epoch_ = 1;
  std::vector<uint64_t> in_vain_;  // By task: in which epoch.
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_SPINS_H_
