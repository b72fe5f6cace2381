// The one interface behind which every scheduling policy stands.
//
// Each task has its own policy object. The policy ranks the task, says how long
// its turn lasts, and may hold it back until a later instant. The scheduler
// knows nothing else: it keeps the most urgent ranks on the cores, and serves
// equal ranks in order of arrival. To add a policy, write one file with a
// Make function, and select it in policy.cc.

#ifndef RTSHIM_OSMODEL_SCHED_POLICY_H_
#define RTSHIM_OSMODEL_SCHED_POLICY_H_

#include <compare>
#include <cstdint>
#include <memory>

#include "base/time.h"
#include "target/os_settings.h"
#include "target/work_factor.h"

namespace rtshim {

class Scheduler;
struct Task;

// The lesser rank is the more urgent.
struct Rank {
  enum class Band : uint8_t { kDeadline, kRescued, kFixed, kFair, kIdle };

  static constexpr Rank Fixed(int priority) {
    return {.band = Band::kFixed, .key = -priority};
  }

  friend constexpr auto operator<=>(const Rank&, const Rank&) = default;

  Band band = Band::kIdle;
  int64_t key = 0;
  int64_t tie = 0;
};

constexpr bool IsRealTimePriority(int64_t priority) {
  return priority >= 1 && priority <= 99;
}

// What a program, or a rule of the target, asks for.
struct SchedulingParameters {
  Policy policy = Policy::kOther;
  int priority = 0;  // 1 to 99 for kFifo and kRoundRobin; higher wins.
  int nice = 0;
  Duration budget;    // Zero where not given, like the next two.
  Duration deadline;  // From the release.
  Duration period;
  WorkFactor work_factor{};  // Only from rules. No policy looks at it.

  bool operator==(const SchedulingParameters&) const = default;
};

// The calls that return a Time return the instant from which the task may run.
// Any of them may change the rank.
class SchedulingPolicy {
 public:
  virtual ~SchedulingPolicy() = default;

  virtual Rank rank() const = 0;

  // The task starts, or a wait ends.
  virtual Time Wake(Time now) { return now; }
  // A job released at `release` begins. Wake() follows if the task slept.
  virtual Time BeginJob(Time /*release*/, Time now) { return now; }
  // The task has used a core for `length`.
  virtual void Ran(Duration /*length*/) {}
  // The OS has used the task's core for `length`.
  virtual void Stalled(Duration /*length*/) {}
  virtual void Preempted() {}
  // What remains of the turn of a task that runs from `now` on.
  virtual Duration TurnLeft(Time /*now*/) const { return Duration::Infinite(); }
  // A tick finds the task running. True ends its turn.
  virtual bool Tick() { return false; }
  virtual Time EndTurn(Time now) { return now; }
  virtual Time Yield(Time now) { return now; }
};

// Chooses by the target's scheduler and the task's parameters.
std::unique_ptr<SchedulingPolicy> MakePolicy(const Task& task,
                                             Scheduler& scheduler);

std::unique_ptr<SchedulingPolicy> MakeFixedPriority(const Task& task,
                                                    const OsSettings& os);
std::unique_ptr<SchedulingPolicy> MakeFairShare(const Task& task,
                                                Scheduler& scheduler);
std::unique_ptr<SchedulingPolicy> MakeDeadlineServer(const Task& task,
                                                     const OsSettings& os);
std::unique_ptr<SchedulingPolicy> MakeGlobalEdf(
    const Task& task, std::unique_ptr<SchedulingPolicy> aperiodic);
std::unique_ptr<SchedulingPolicy> MakePfair(const Task& task,
                                            const OsSettings& os);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_POLICY_H_
