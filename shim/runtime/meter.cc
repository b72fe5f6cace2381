#include "shim/runtime/meter.h"

#include <dlfcn.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "shim/host/host.h"
#include "shim/runtime/hardware.h"

namespace rtshim {
namespace {

// About a millisecond of host time: the end of a budget may cost a change of
// TLS, and is also when Ctrl-C is noticed.
constexpr int64_t kMostCycles = int64_t{1} << 23;
constexpr int64_t kLeastCyclesBesideOthers = int64_t{1} << 21;

// A longer stretch is checked against the host's CPU-time clock, which is too
// slow to read for every one.
constexpr int64_t kSuspiciousHostNs = 50'000;

}  // namespace

Meter::Meter(const Target& target, bool rebuilt)
    : clock_(target.cpu.clock),
      cycles_per_pico_(static_cast<double>(clock_.hertz()) / 1e12),
      cycles_per_host_ns_(target.sim.cycles_per_host_ns),
      most_cycles_(
          target.sim.granularity.is_zero()
              ? kMostCycles
              : std::max<int64_t>(CyclesWithin(target.sim.granularity), 1)),
      charges_host_time_(!rebuilt &&
                         target.sim.unannotated == UnannotatedCost::kHostTime) {
  ForgetHostTime();
}

void Meter::Register(const abi::Module& module) {
  modules_.push_back(&module);
  if (!IsAnnotated(module.text_begin) && module.text_begin != module.text_end) {
    annotated_.emplace_back(module.text_begin, module.text_end);
  }
}

std::vector<std::string> Meter::EstimatedFunctions() const {
  std::vector<std::string> names;
  for (const abi::Module* module : modules_) {
    dl_find_object object{};
    if (_dl_find_object(const_cast<abi::Module*>(module), &object) != 0) {
      continue;  // Its library was unloaded.
    }
    for (const abi::Function& function :
         std::span(module->functions, module->function_count)) {
      if (function.estimated != 0 && function.ran != 0) {
        names.emplace_back(function.name);
      }
    }
  }
  return names;
}

void Meter::Start(Worker& worker, Kernel& kernel) {
  const Thread& thread = *worker.thread;
  const Time start = kernel.PaidAt(thread);
  const Time end = std::min(kernel.events().next(), kernel.limit());
  const int64_t least =
      kernel.scheduler().busy_cores() > 1 ? kLeastCyclesBesideOthers : 1;
  int64_t budget =
      std::min(std::max(CyclesWithin(end - start) + 1, least), most_cycles_);
  if (the_hardware != nullptr) {
    budget =
        std::min(budget, CyclesWithin(the_hardware->longest_stretch()) + 1);
  }
  worker.granted = budget;
  worker.shared.budget = budget;
  worker.shared.order_limit = std::max<int64_t>(
      budget - CyclesWithin(kernel.AloneUntil(thread) - start), 0);
  if (charges_host_time_) worker.host_start_ns = host::MonotonicNanos();
}

Duration Meter::Stop(Worker& worker) {
  Thread& thread = *worker.thread;
  // Corrections can make a short stretch negative; the next one makes up for
  // it.
  const int64_t counted =
      worker.granted - worker.shared.budget + thread.cycle_credit;
  const int64_t cycles = std::max<int64_t>(counted, 0);
  thread.cycle_credit = counted - cycles;
  thread.cycles += cycles;
  worker.granted = worker.shared.budget;
  const Duration delay = clock_.ToDuration(Cycles{cycles}, thread.cycle_carry);
  thread.instructions += cycles;
  thread.last_instructions = cycles;
  thread.last_annotated = delay;
  sources_.annotated += delay;
  if (!charges_host_time_ || cycles != 0) return delay;
  return ChargeHostTime(HostTimeSince(worker.host_start_ns));
}

// Without the time for which the host ran something else.
int64_t Meter::HostTimeSince(int64_t start_ns) {
  const int64_t now_ns = host::MonotonicNanos();
  int64_t elapsed = now_ns - start_ns;
  if (elapsed > kSuspiciousHostNs) {
    const int64_t cpu_ns = host::CpuNanos();
    const int64_t lost = (now_ns - host_mark_ns_) - (cpu_ns - cpu_mark_ns_);
    elapsed = std::max(elapsed - std::max<int64_t>(lost, 0), kSuspiciousHostNs);
    host_mark_ns_ = now_ns;
    cpu_mark_ns_ = cpu_ns;
  }
  return std::max<int64_t>(elapsed, 1);
}

Duration Meter::ChargeHostTime(int64_t host_ns) {
  const Duration delay = clock_.ToDuration(Cycles{static_cast<int64_t>(
      static_cast<double>(host_ns) * cycles_per_host_ns_)});
  sources_.host += delay;
  return delay;
}

void Meter::ForgetHostTime() {
  host_mark_ns_ = host::MonotonicNanos();
  cpu_mark_ns_ = host::CpuNanos();
}

}  // namespace rtshim
