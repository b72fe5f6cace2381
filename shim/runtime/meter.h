// What a stretch of the program's code costs, and how long it may run.
//
// Annotated code counts its own cycles down from a budget. The budget ends at
// the next timer, so that on one core even a racy program sees each release on
// time. While several cores are busy their threads are out of step anyway, and
// the budget has a floor that keeps host switches rare. Neither bound affects a
// race-free program: its delay is split exactly wherever the budget ended.
//
// A program without annotation is charged its host CPU time, scaled, or
// nothing.

#ifndef RTSHIM_SHIM_RUNTIME_METER_H_
#define RTSHIM_SHIM_RUNTIME_METER_H_

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "hal/target.h"
#include "hal/time.h"
#include "osmodel/kernel.h"
#include "shim/annotated/abi.h"
#include "shim/runtime/worker.h"

namespace rtshim {

// Where the delays that threads were charged came from.
struct TimeSources {
  Duration annotated;
  Duration estimated;  // Annotated, but without a true target form.
  Duration modelled;   // Costs that the target gives for calls.
  Duration declared;   // Through rtshim.h.
  Duration host;
};

class Meter {
 public:
  Meter(const Target& target, bool rebuilt);

  void Register(const abi::Module& module);
  bool IsAnnotated(const void* address) const {
    for (const auto& [begin, end] : annotated_) {
      if (address >= begin && address < end) return true;
    }
    return false;
  }
  bool charges_host_time() const { return charges_host_time_; }
  // Those that have run.
  std::vector<std::string> EstimatedFunctions() const;

  // The worker's thread is about to run the program's code.
  void Start(Worker& worker, Kernel& kernel);
  // It has stopped: returns the delay of the stretch.
  Duration Stop(Worker& worker);

  // Whether another thread or an event may come before the instant that the
  // worker's thread has reached.
  bool OthersMayBeDue(const Worker& worker) const {
    return charges_host_time_ ||
           worker.shared.budget <= worker.shared.order_limit;
  }
  // All that the worker's thread has run, this stretch included.
  static int64_t CyclesSoFar(const Worker& worker) {
    return worker.thread->cycles + worker.thread->cycle_credit +
           worker.granted - worker.shared.budget;
  }
  // For a cost in the units of the budget.
  static int64_t CyclesOf(int64_t cost) { return cost; }
  static void Deduct(Worker& worker, int64_t cost) {
    worker.shared.budget -= cost;
  }

  // The delay of `host_ns` of unannotated code.
  Duration ChargeHostTime(int64_t host_ns);
  // The host's cost of one trapped system call, which is not the program's.
  int64_t trap_ns() const { return trap_ns_; }
  void set_trap_ns(int64_t nanos) { trap_ns_ = nanos; }
  // The host thread has slept, or been stopped.
  void ForgetHostTime();

  // The whole cycles in `length`, or fewer.
  int64_t CyclesWithin(Duration length) const {
    return static_cast<int64_t>(static_cast<double>(length.picos()) *
                                cycles_per_pico_);
  }

  TimeSources& sources() { return sources_; }

 private:
  int64_t HostTimeSince(int64_t start_ns);

  const Frequency clock_;
  const double cycles_per_pico_;
  const double cycles_per_host_ns_;
  const int64_t most_cycles_;
  bool charges_host_time_;
  std::vector<std::pair<const void*, const void*>> annotated_;
  std::vector<const abi::Module*> modules_;
  TimeSources sources_;
  int64_t trap_ns_ = 0;
  int64_t host_mark_ns_ = 0;
  int64_t cpu_mark_ns_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_RUNTIME_METER_H_
