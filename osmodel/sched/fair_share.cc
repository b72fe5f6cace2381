// SCHED_OTHER. Tasks share the cores in proportion to the weight of their nice
// value: each has a virtual runtime, its CPU time divided by its weight, and
// the least one runs for a slice.
//
// A task is ranked by its virtual runtime at the start of its turn, so equals
// do not preempt each other in mid-slice. It is kept close to its rivals, the
// tasks running on its cores: a sleeper returns with at most one slice of
// credit, which lets it preempt, and one that had a core to itself is not
// punished for that later.

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <memory>

#include "osmodel/sched/policy.h"
#include "osmodel/sched/scheduler.h"
#include "osmodel/sched/task.h"

namespace rtshim {
namespace {

// Linux's weights for nice -20 to 19. One step is about 10% of a core.
constexpr int64_t kDefaultWeight = 1024;
constexpr std::array<int, 40> kWeights = {
    88761, 71755, 56483, 46273, 36291, 29154, 23254, 18705, 14949, 11916,
    9548,  7620,  6100,  4904,  3906,  3121,  2501,  1991,  1586,  1277,
    1024,  820,   655,   526,   423,   335,   272,   215,   172,   137,
    110,   87,    70,    56,    45,    36,    29,    23,    18,    15};

class FairShare final : public SchedulingPolicy {
 public:
  FairShare(const Task& task, Scheduler& scheduler)
      : task_(task),
        scheduler_(scheduler),
        weight_(kWeights[task.parameters.nice + 20]),
        slice_(scheduler.settings().fair_slice),
        ticked_(!scheduler.settings().tick_period.is_zero()),
        // A newcomer queues behind the running tasks.
        key_(Rivals() + Weighted(slice_)) {}

  Rank rank() const override {
    return {.band = Rank::Band::kFair, .key = key_};
  }

  Time Wake(Time now) override { return BeginTurn(now, Duration()); }
  void Ran(Duration length) override { used_ += length; }
  Duration TurnLeft(Time /*now*/) const override {
    return ticked_ ? Duration::Infinite() : slice_ - used_;
  }
  bool Tick() override { return used_ >= slice_; }
  Time EndTurn(Time now) override { return BeginTurn(now, Duration()); }
  Time Yield(Time now) override { return BeginTurn(now, slice_); }

 private:
  // In nanoseconds, which cannot overflow at the least weight.
  int64_t Weighted(Duration length) const {
    return length.nanos() * kDefaultWeight / weight_;
  }

  Time BeginTurn(Time now, Duration least_charge) {
    const int64_t rivals = Rivals();
    const int64_t earned = Weighted(std::max(used_, least_charge));
    key_ = std::clamp(key_, rivals - slice_.nanos(),
                      rivals + 2 * Weighted(slice_)) +
           earned;
    used_ = Duration();
    return now;
  }

  // The least virtual runtime now running on the task's cores, or else the
  // greatest that last ran there.
  int64_t Rivals() const {
    int64_t running = std::numeric_limits<int64_t>::max();
    int64_t past = 0;
    scheduler_.CoresFor(task_).ForEach([&](CoreId core) {
      const Processor& processor = scheduler_.processor(core);
      past = std::max(past, processor.last_fair_key);
      if (processor.task != nullptr &&
          processor.task->rank.band == Rank::Band::kFair) {
        running = std::min(running, processor.task->rank.key);
      }
    });
    return running == std::numeric_limits<int64_t>::max() ? past : running;
  }

  const Task& task_;
  const Scheduler& scheduler_;
  const int64_t weight_;
  const Duration slice_;
  const bool ticked_;
  int64_t key_;
  Duration used_;  // In this turn.
};

}  // namespace

std::unique_ptr<SchedulingPolicy> MakeFairShare(const Task& task,
                                                Scheduler& scheduler) {
  return std::make_unique<FairShare>(task, scheduler);
}

}  // namespace rtshim
