#include "hal/schema/section.h"

namespace rtshim::schema {
namespace {

Table SimTable(Target& target) {
  SimSettings& sim = target.sim;
  return {{
      {"unannotated", sim.unannotated,
       Choice<UnannotatedCost>({"host-time", "nothing"}),
       "What code that `rtshim-cc` did not compile costs."},
      {"cycles_per_host_ns", sim.cycles_per_host_ns, Real(0.001, 10'000),
       "Target cycles charged for one nanosecond of host CPU time."},
      {"granularity", sim.granularity, TimeSpan(),
       "With 0, a preemption lands on its exact instant. Otherwise a running "
       "thread can be preempted only after each step of this length."},
  }};
}

}  // namespace

Section SimSection(Target& target) {
  return SingleSection(
      "sim", "How the simulator works, rather than what it simulates.", target,
      SimTable);
}

}  // namespace rtshim::schema
