// Seeded random task sets get exactly the schedule of a tick-by-tick scheduler.

#include <gtest/gtest.h>

#include <cstddef>
#include <functional>
#include <random>

#include "osmodel/testing/simulation.h"
#include "osmodel/testing/task_set.h"
#include "osmodel/testing/tick_scheduler.h"

namespace rtshim {
namespace {

constexpr int kSeeds = 150;
constexpr int kTicks = 2000;

class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}

  int operator()(int least, int most) {
    return least + static_cast<int>(engine_() % (most - least + 1));
  }

 private:
  std::mt19937 engine_;
};

// From light load to overload, with distinct priorities.
TaskSet RandomSet(Dice& dice) {
  TaskSet set{.cores = dice(1, 6), .slice = dice(3, 25)};
  const int count = dice(set.cores + 1, 3 * set.cores + 2);
  for (int i = 0; i < count; ++i) {
    const int period = dice(40, 400);
    set.tasks.push_back({.period = period,
                         .cost = dice(1, 2 * period * set.cores / count),
                         .offset = dice(1, 200),
                         .priority = dice(0, 3) * 20 + i + 1});
  }
  return set;
}

using Variation = std::function<void(Dice&, TaskSet&, Target&)>;

void ExpectReferenceSchedules(const Variation& vary) {
  size_t compared = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    Dice dice(seed);
    TaskSet set = RandomSet(dice);
    Target target = TargetFor(set);
    vary(dice, set, target);
    const Schedule expected = ScheduleTickByTick(set, kTicks);
    Simulation simulation(set, target);
    const Schedule& actual = simulation.Run(kTicks);
    for (size_t tick = 0; tick < expected.size(); ++tick) {
      ASSERT_EQ(actual[tick], expected[tick])
          << "seed " << seed << ", tick " << tick;
    }
    compared += expected.size();
  }
  EXPECT_GT(compared, kSeeds * kTicks / 4);
}

void Pin(Dice& dice, TaskSet& set) {
  for (PeriodicTask& task : set.tasks) task.core = dice(0, set.cores - 1);
}

void ShareLevels(Dice& dice, TaskSet& set, bool round_robin) {
  for (PeriodicTask& task : set.tasks) {
    task.priority = dice(1, 4);
    task.round_robin = round_robin && dice(0, 1) == 0;
  }
}

TEST(Schedules, GlobalFixedPriorities) {
  ExpectReferenceSchedules([](Dice&, TaskSet&, Target&) {});
}

TEST(Schedules, FifoAmongEquals) {
  ExpectReferenceSchedules(
      [](Dice& dice, TaskSet& set, Target&) { ShareLevels(dice, set, false); });
}

TEST(Schedules, RoundRobinAmongEquals) {
  ExpectReferenceSchedules(
      [](Dice& dice, TaskSet& set, Target&) { ShareLevels(dice, set, true); });
}

TEST(Schedules, AffinityOnGlobalQueues) {
  ExpectReferenceSchedules(
      [](Dice& dice, TaskSet& set, Target&) { Pin(dice, set); });
}

TEST(Schedules, PartitionedQueues) {
  ExpectReferenceSchedules([](Dice& dice, TaskSet& set, Target& target) {
    Pin(dice, set);
    ShareLevels(dice, set, true);
    target.os.queues = QueueLayout::kPartitioned;
  });
}

TEST(Schedules, GlobalEdf) {
  ExpectReferenceSchedules([](Dice&, TaskSet& set, Target& target) {
    set.by_deadline = true;
    target = TargetFor(set);
  });
}

TEST(Schedules, NoReadyTaskOutranksOneOnItsCores) {
  for (int seed = 1; seed <= 30; ++seed) {
    Dice dice(seed);
    const TaskSet set = RandomSet(dice);
    Simulation simulation(set);
    for (size_t i = 0; i < set.tasks.size(); ++i) {
      simulation.task(i).affinity = CoreSet::Only(dice(0, set.cores - 1));
      simulation.task(i).affinity.Add(dice(0, set.cores - 1));
    }
    for (int ticks = 1; ticks < 600; ++ticks) {
      simulation.Run(ticks);
      simulation.kernel().Dispatch();
      for (const Task* task : simulation.kernel().tasks()) {
        if (task->state == TaskState::kRunning) {
          ASSERT_TRUE(task->affinity.Has(task->core)) << "seed " << seed;
        }
        if (task->state != TaskState::kReady) continue;
        task->affinity.ForEach([&](CoreId core) {
          const Task* running =
              simulation.kernel().scheduler().processor(core).task;
          ASSERT_NE(running, nullptr) << "seed " << seed;
          ASSERT_GT(running->parameters.priority, task->parameters.priority);
        });
      }
    }
  }
}

}  // namespace
}  // namespace rtshim
