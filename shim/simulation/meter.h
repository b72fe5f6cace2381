// What a stretch of the program's code costs, and how long the next may run.
//
// Annotated code counts its own cycles down from a budget. The budget ends at
// the next timer, so that on one core even a racy program sees each release on
// time. While several cores are busy their threads are out of step anyway, and
// the budget has a floor that keeps host switches rare. Neither bound affects a
// race-free program: its delay is split exactly wherever the budget ended.
//
// With caches, a stretch also leaves a list of accesses (memory/), and the
// budget is kept short enough for that to stay small.
//
// A program without annotation is charged its host CPU time, scaled, or
// nothing.
//
// A thread's work factor stretches all of these delays, and shortens its
// budgets to match. The executor counts the work as it is.

#ifndef RTSHIM_SHIM_SIMULATION_METER_H_
#define RTSHIM_SHIM_SIMULATION_METER_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "base/time.h"
#include "osmodel/process/kernel.h"
#include "osmodel/process/thread.h"
#include "shim/simulation/memory/memory_system.h"
#include "shim/simulation/stretch.h"
#include "target/target.h"

namespace rtshim {

// Where the delays that threads were charged came from.
struct TimeSources {
  Duration annotated;
  Duration estimated;  // Annotated, but without a true target form.
  Duration modelled;   // Costs that the target gives for calls.
  Duration declared;   // Through rtshim.h.
  Duration host;
};

// What the meter keeps of one thread from one stretch to the next.
struct ThreadAccount {
  const WorkFactor& factor() const { return thread.parameters.work_factor; }

  Thread& thread;
  int64_t subcycles = 0;      // Of all its annotated code.
  Duration last_annotated{};  // The delay of its latest stretch.
  Duration last_extra{};      // What was charged along with that.
  // The latest stretch, which the next one may go on with.
  uint64_t last_stretch = 0;
  int64_t unspent = 0;
  Time planned_end{};
  // Fractions and corrections that have not been counted yet.
  int64_t instruction_parts = 0;
  int64_t subcycle_credit = 0;
  uint32_t subcycle_carry = 0;
};

class Meter {
 public:
  Meter(const Target& target, Kernel& kernel, bool rebuilt);

  // The account must last as long as the meter.
  void Add(ThreadAccount& account) { accounts_.push_back(&account); }
  // Code that records its accesses has been loaded.
  void SetMemorySystem(MemorySystem& memory);
  // Null unless caches are modelled.
  MemorySystem* memory() const { return has_caches_ ? memory_ : nullptr; }
  // For hardware that others must hear from at least this often.
  void LimitStretches(Duration length) {
    most_for_hardware_ = CyclesWithin(length) + 1;
  }

  // The thread has a core, and is about to run the program's code.
  Budget Grant(ThreadAccount& account);
  // The whole delay of the stretch that the thread has run.
  Duration Measure(ThreadAccount& account, const Stretch& stretch);

  Duration LengthOf(int64_t subcycles) const {
    return subcycle_rate_.ToDuration(Cycles{subcycles});
  }
  // The whole cycles in `length`, or fewer.
  int64_t CyclesWithin(Duration length) const {
    return static_cast<int64_t>(static_cast<double>(length.picos()) *
                                cycles_per_pico_);
  }

  bool charges_host_time() const { return charges_host_time_; }
  // The delay of `host_ns` of unannotated code.
  Duration ChargeHostTime(int64_t host_ns);
  // The host thread has slept, or been stopped.
  void ForgetHostTime();

  // The run is over. Takes back what threads were charged for running ahead of
  // the end, and completes the sources.
  void Close();
  TimeSources& sources() { return sources_; }
  int64_t TotalSubcycles() const;

 private:
  bool IsAloneForGood() const;
  void MoveFromAnnotated(int64_t subcycles, int64_t& total, Duration& source);
  Duration Count(ThreadAccount& account, const Stretch& stretch);
  Duration CountGrown(ThreadAccount& account, const Stretch& stretch);
  int64_t HostTimeSince(int64_t start_ns);

  const Target& target_;
  Kernel& kernel_;
  const bool has_caches_;
  const bool charges_host_time_;
  const Frequency subcycle_rate_;
  const double cycles_per_pico_;
  int64_t most_cycles_;
  int64_t most_for_hardware_ = std::numeric_limits<int64_t>::max();
  MemorySystem* memory_ = nullptr;
  uint64_t stretches_ = 0;

  TimeSources sources_;
  int64_t estimated_subcycles_ = 0;
  int64_t library_subcycles_ = 0;
  Duration last_host_charge_;
  int64_t host_mark_ns_ = 0;
  int64_t cpu_mark_ns_ = 0;
  std::vector<ThreadAccount*> accounts_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_METER_H_
