// What a stretch of the program's code costs, and how long it may run.
//
// Annotated code counts its own cycles down from a budget. The budget ends at
// the next timer, so that on one core even a racy program sees each release on
// time. While several cores are busy their threads are out of step anyway, and
// the budget has a floor that keeps host switches rare. Neither bound affects a
// race-free program: its delay is split exactly wherever the budget ended.
//
// With caches, a stretch also leaves a list of accesses (shim/memory), and the
// budget is kept short enough for that to stay small.
//
// A program without annotation is charged its host CPU time, scaled, or
// nothing.

#ifndef RTSHIM_SHIM_SIMULATION_METER_H_
#define RTSHIM_SHIM_SIMULATION_METER_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "annotate/abi/abi.h"
#include "annotate/abi/price.h"
#include "base/time.h"
#include "osmodel/sched/dispatcher.h"
#include "shim/native/worker.h"
#include "target/target.h"

namespace rtshim {

class MemorySystem;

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
  Meter(const Target& target, Kernel& kernel, bool rebuilt);

  // Ends the run if code that was built for the target in `built_for` cannot
  // be timed on this one.
  void Admit(const char* built_for);
  void Register(const abi::Module& module);
  // `segments` stand in for the module's own.
  void SetPrices(const abi::Module& module,
                 std::span<const abi::Segment> segments);
  // Null unless caches are modelled.
  MemorySystem* memory() const { return has_caches_ ? memory_ : nullptr; }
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
  void Start(Worker& worker);
  // It has stopped: returns the delay of the stretch, with `extra`.
  Duration Stop(Worker& worker, Duration extra);

  // Whether another thread or an event may come before the instant that the
  // worker's thread has reached.
  bool OthersMayBeDue(const Worker& worker) const {
    return charges_host_time_ ||
           worker.shared.budget <= worker.shared.order_limit;
  }
  // The worker's thread has come to an ordering point. If nothing else happens
  // before it goes on, it keeps the rest of its budget. So stretches end in the
  // same places however many such points are asked about.
  static void KeepBudget(const Worker& worker) {
    worker.thread->unspent = worker.shared.budget + worker.withheld;
  }
  // Lets the budget end after `cycles` for now.
  static void Withhold(Worker& worker, int64_t cycles) {
    Move(worker,
         std::max<int64_t>(worker.shared.budget - cycles * abi::kOneCycle, 0));
  }
  // Gives the rest back. Returns whether the stretch goes on.
  static bool Release(Worker& worker) {
    Move(worker, -worker.withheld);
    return worker.shared.budget > 0;
  }
  // Where a further host thread writes the records that nothing reads.
  abi::Record* MakeSpareRecords() const;

  static int64_t SubcyclesOfStretch(const Stretch& stretch) {
    return stretch.thread->subcycle_credit + stretch.subcycles_aside +
           abi::SubcyclesOf(stretch.granted - stretch.shared.budget);
  }
  // All that the worker's thread has run, this stretch included.
  static int64_t SubcyclesSoFar(const Worker& worker) {
    return worker.thread->subcycles + SubcyclesOfStretch(worker);
  }
  Duration LengthOf(int64_t subcycles) const {
    return subcycle_rate_.ToDuration(Cycles{subcycles});
  }

  // Adds a cost of any size to the stretch.
  static void SpendParts(Worker& worker, int64_t instruction_parts,
                         int64_t subcycles) {
    constexpr int64_t kDeepestDebt = int64_t{1} << 29;
    const int64_t counted = std::min(
        subcycles, kDeepestDebt + abi::SubcyclesOf(worker.shared.budget));
    worker.shared.budget -= abi::Price(0, counted);
    worker.subcycles_aside += subcycles - counted;
    worker.instruction_parts_aside += instruction_parts;
  }
  static void Spend(Worker& worker, double instructions, double cycles) {
    SpendParts(worker, static_cast<int64_t>(instructions * abi::kParts),
               static_cast<int64_t>(cycles * abi::kParts));
  }
  // Adds a delay that `caller` declares to the stretch, unless that has to end
  // for it. Only annotated code has ordering points to stop at later.
  bool Accumulate(Worker& worker, Duration delay, const void* caller) const {
    const int64_t cycles = CyclesWithin(delay) + 1;
    if (cycles >= (worker.shared.budget + worker.withheld) / abi::kOneCycle ||
        has_caches_ || charges_host_time_ || !IsAnnotated(caller)) {
      return false;
    }
    worker.granted -= cycles * abi::kOneCycle;
    worker.shared.budget -= cycles * abi::kOneCycle;
    worker.declared += delay;
    ++worker.thread->entries;
    return true;
  }
  // The cycles of an instruction in a library.
  double library_cpi() const {
    return times_pipeline_ ? target_.cpu.library_cpi : 1;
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
  static void Move(Worker& worker, int64_t price) {
    worker.withheld += price;
    worker.granted -= price;
    worker.shared.budget -= price;
    worker.shared.order_limit -= price;
  }

  bool IsAloneForGood() const;
  int64_t HostTimeSince(int64_t start_ns);

  const Target& target_;
  Kernel& kernel_;
  const bool times_pipeline_;
  const bool has_caches_;
  const Frequency clock_;
  const Frequency subcycle_rate_;
  const double cycles_per_pico_;
  const double cycles_per_host_ns_;
  int64_t most_cycles_;
  std::string admitted_;
  MemorySystem* memory_ = nullptr;  // Once there is code that records.
  bool charges_host_time_;
  std::vector<std::pair<const void*, const void*>> annotated_;
  std::vector<const abi::Module*> modules_;
  TimeSources sources_;
  int64_t estimated_subcycles_ = 0;
  int64_t library_subcycles_ = 0;
  uint64_t stretches_ = 0;
  int64_t trap_ns_ = 0;
  int64_t host_mark_ns_ = 0;
  int64_t cpu_mark_ns_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_METER_H_
