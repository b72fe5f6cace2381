// The runtime's side of rtshim/rtshim.h.

#include <algorithm>
#include <cstdint>
#include <limits>

#include "rtshim/rtshim.h"
#include "shim/posix/entry.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/periodic.h"

namespace rtshim {
namespace {

int64_t Signed(uint64_t value) {
  return static_cast<int64_t>(
      std::min<uint64_t>(value, std::numeric_limits<int64_t>::max()));
}

[[gnu::always_inline]] inline void Consume(Duration delay) {
  const void* const caller = __builtin_return_address(0);
  if (TheProcess().meter.Accumulate(Worker::Current(), delay, caller)) return;
  Thread& self = Enter(delay);
  TheProcess().meter.sources().declared += delay;
  Leave(self, caller);
}

}  // namespace

extern "C" {

void __rtshim_consume_ns(uint64_t nanoseconds) {
  Consume(Duration::Nanos(Signed(nanoseconds)));
}

void __rtshim_consume_cycles(uint64_t cycles) {
  Consume(TheProcess().target.cpu.clock.ToDuration(Cycles{Signed(cycles)}));
}

void __rtshim_job_begin(uint64_t deadline_ns) {
  const Call call;
  if (call.self.job_boundary != JobBoundary::kMarked) call.self.jobs.Abandon();
  BeginJobAt(call.self, JobBoundary::kMarked, TheKernel().now(),
             Duration::Nanos(Signed(deadline_ns)));
}

void __rtshim_job_end() { EndJobAt(Call().self, JobBoundary::kMarked); }

void __rtshim_region_begin(const char* name) {
  const Call call;
  call.self.open_regions.emplace_back(name, TheKernel().now());
}

void __rtshim_region_end() {
  const Call call;
  if (call.self.open_regions.empty()) {
    WarnOnce("rtshim_region_end() has no rtshim_region_begin() in its thread");
    return;
  }
  const auto& [name, begin] = call.self.open_regions.back();
  TheProcess().regions[name].Add(TheKernel().now() - begin);
  call.self.open_regions.pop_back();
}

}  // extern "C"

}  // namespace rtshim
