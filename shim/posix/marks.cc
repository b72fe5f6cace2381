// The runtime's side of rtshim/rtshim.h.

#include <algorithm>
#include <cstdint>
#include <limits>

#include "osmodel/jobs/job_boundaries.h"
#include "rtshim/rtshim.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

int64_t Signed(uint64_t value) {
  return static_cast<int64_t>(
      std::min<uint64_t>(value, std::numeric_limits<int64_t>::max()));
}

[[gnu::always_inline]] inline void Consume(Duration delay) {
  const void* const caller = __builtin_return_address(0);
  Worker& worker = Worker::Current();
  NativeExecutor& executor = *worker.executor;
  Meter& meter = executor.simulation().meter();
  // Only annotated code has ordering points at which to stop later.
  if (meter.memory() == nullptr && !meter.charges_host_time() &&
      executor.code().Contains(caller) &&
      worker.AddDelay(delay, meter.CyclesWithin(delay) + 1)) {
    ++worker.thread->thread().calls;
    return;
  }
  NativeThread& self = executor.Enter({.extra = delay});
  meter.sources().declared += delay;
  executor.Leave(self, caller);
}

}  // namespace

extern "C" {

void __rtshim_consume_ns(uint64_t nanoseconds) {
  Consume(Duration::Nanos(Signed(nanoseconds)));
}

void __rtshim_consume_cycles(uint64_t cycles) {
  Consume(CurrentThread().simulation().target().cpu.clock.ToDuration(
      Cycles{Signed(cycles)}));
}

void __rtshim_job_begin(uint64_t deadline_ns) {
  BeginMarkedJob(Call().self, Duration::Nanos(Signed(deadline_ns)));
}

void __rtshim_job_end() { EndJobAt(Call().self, kMarkedLoop); }

void __rtshim_region_begin(const char* name) { Call().self.BeginRegion(name); }

void __rtshim_region_end() { Call().self.EndRegion(); }

}  // extern "C"

}  // namespace rtshim
