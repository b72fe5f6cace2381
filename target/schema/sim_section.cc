#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>

#include <string>

#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

Type<int> HostThreads() {
  const Type<int> number = Integer(1, kMostHostThreads);
  return {
      [=] { return number.describe() + ", or `auto`"; },
      [=](const std::string& text, const Context& context) -> StatusOr<int> {
        if (absl::EqualsIgnoreCase(text, "auto")) return kAutomaticHostThreads;
        StatusOr<int> count = number.parse(text, context);
        if (count.ok()) return count;
        return Failure(absl::StrCat(count.status().message(), ", or \"auto\""));
      },
      [=](int count) {
        return count == kAutomaticHostThreads ? Value(std::string("auto"))
                                              : number.print(count);
      }};
}

Table SimTable(Target& target) {
  SimSettings& sim = target.sim;
  return {{
      {"host_threads", sim.host_threads, HostThreads(),
       "Host threads that run the program's code. The result is the same for "
       "any number."},
      {"unannotated", sim.unannotated,
       Choice<UnannotatedCost>({"host-time", "nothing"}),
       "What code that `rtshim-cc` did not compile costs."},
      {"cycles_per_host_ns", sim.cycles_per_host_ns, Real(0.001, 10'000),
       "Target cycles charged for one nanosecond of host CPU time."},
      {"granularity", sim.granularity, TimeSpan(),
       "With 0, a preemption lands on its exact instant. Otherwise a running "
       "thread can be preempted only after each step of this length."},
      {"io_patience", sim.io_patience, TimeSpan(),
       "Host time for which idle virtual time is held to real time while the "
       "program waits for input from outside."},
      {"start_date", sim.start_date, Integer64(0, 9'000'000'000),
       "`CLOCK_REALTIME` at the start, in seconds since 1970."},
      {"seed", sim.seed, Integer64(0, 1'000'000'000'000),
       "Any seed but 0 turns scheduling jitter on. The same seed gives the "
       "same run."},
      {"jitter", sim.jitter, TimeSpan(Duration(), Duration::Seconds(1)),
       "With a seed, the longest random delay before a thread runs on a core."},
  }};
}

}  // namespace

Section SimSection(Target& target) {
  return SingleSection(
      "sim", "How the simulator works, rather than what it simulates.", target,
      SimTable);
}

}  // namespace rtshim::schema
