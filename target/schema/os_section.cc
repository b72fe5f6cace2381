#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

constexpr Duration kShortestTurn = Duration::Micros(1);

Status CheckTick(const OsSettings& os) {
  if (os.tick_period.is_zero() ||
      (os.tick_period >= kShortestTurn && os.tick_period > os.costs.tick)) {
    return OkStatus();
  }
  return Failure(
      "tick_period must be 0, or at least 1 us and longer than os.costs.tick");
}

Table OsTable(Target& target) {
  OsSettings& os = target.os;
  return {
      {
          {"scheduler", os.scheduler,
           Choice<SchedulerKind>({"fixed-priority", "g-edf", "pfair"}),
           "How real-time threads are ordered."},
          {"queues", os.queues, Choice<QueueLayout>({"global", "partitioned"}),
           "One ready queue for all cores, or one for each."},
          {"load_balancing", os.load_balancing, Boolean(),
           "Whether partitioned queues hand ready threads to idle cores."},
          {"round_robin_slice", os.round_robin_slice, TimeSpan(kShortestTurn),
           "A turn of a `SCHED_RR` thread."},
          {"fair_slice", os.fair_slice, TimeSpan(kShortestTurn),
           "A turn of a default-policy thread while others wait for its core."},
          {"pfair_quantum", os.pfair_quantum, TimeSpan(kShortestTurn),
           "The quantum of the Pfair scheduler."},
          {"tick_period", os.tick_period, TimeSpan(),
           "The period of the scheduler's tick. With 0 there is none, and "
           "turns end on their exact instant."},
          {"timer_slack", os.timer_slack, TimeSpan(),
           "How late a default-policy thread's sleeps end."},
          {"starvation_limit", os.starvation_limit, TimeSpan(),
           "A default-policy thread that was kept off the cores this long gets "
           "one turn above the real-time threads. 0 turns that off."},
          {"starvation_turn", os.starvation_turn, TimeSpan(kShortestTurn),
           "The length of that turn."},
      },
      [&os] { return CheckTick(os); }};
}

}  // namespace

Section OsSection(Target& target) {
  return SingleSection("os", "The scheduler.", target, OsTable);
}

}  // namespace rtshim::schema
