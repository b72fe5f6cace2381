// The schedulers against results that are known from theory.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <random>

#include "osmodel/testing/simulation.h"
#include "osmodel/testing/task_set.h"

namespace rtshim {
namespace {

constexpr PeriodicTask kAlwaysBusy{.period = 1'000'000, .cost = 900'000};

// The least fixed point of R = C + sum(ceil(R / T) * C) over the tasks before.
int ResponseTimeAnalysis(const TaskSet& set, size_t index) {
  for (int response = 1;;) {
    int demand = set.tasks[index].cost;
    for (size_t i = 0; i < index; ++i) {
      const PeriodicTask& other = set.tasks[i];
      demand += (response + other.period - 1) / other.period * other.cost;
    }
    if (demand == response) return response;
    response = demand;
  }
}

Simulation& WithBudgets(Simulation& simulation, const TaskSet& set) {
  for (size_t i = 0; i < set.tasks.size(); ++i) {
    simulation.task(i).parameters.budget = kTick * set.tasks[i].cost;
  }
  return simulation;
}

Target PfairTarget(const TaskSet& set) {
  Target target = TargetFor(set);
  target.os.scheduler = SchedulerKind::kPfair;
  target.os.pfair_quantum = kTick;
  return target;
}

TEST(FixedPriority, WorstResponsesEqualResponseTimeAnalysis) {
  for (int seed = 1; seed <= 100; ++seed) {
    std::mt19937 random(seed);
    TaskSet set;
    for (int i = 0, period = 20; i < 6; ++i) {
      period += static_cast<int>(random() % 60);
      // Under Liu and Layland's bound, so every job ends within its period.
      const int cost = 1 + static_cast<int>(random() % (period / 9));
      set.tasks.push_back({.period = period, .cost = cost, .priority = 10 - i});
    }
    Simulation simulation(set);
    simulation.Run(3000);
    for (size_t i = 0; i < set.tasks.size(); ++i) {
      ASSERT_EQ(simulation.WorstResponse(i),
                kTick * ResponseTimeAnalysis(set, i))
          << "seed " << seed << ", task " << i;
    }
  }
}

// Weights that add up to exactly the number of cores.
TaskSet FullSet(int seed) {
  constexpr std::array<int, 9> kPeriods = {2, 3, 4, 5, 6, 10, 12, 20, 30};
  constexpr int kHyperperiod = 60;
  std::mt19937 random(seed);
  TaskSet set{.cores = 2 + static_cast<int>(random() % 4)};
  int left = set.cores * kHyperperiod;
  while (left > kHyperperiod) {
    const int period = kPeriods[random() % kPeriods.size()];
    const int cost = 1 + static_cast<int>(random() % period);
    set.tasks.push_back({.period = period, .cost = cost, .offset = 0});
    left -= cost * kHyperperiod / period;
  }
  set.tasks.push_back({.period = kHyperperiod, .cost = left, .offset = 0});
  return set;
}

TEST(Pfair, MeetsEveryDeadlineAtFullUtilisationWithLagUnderAQuantum) {
  for (int seed = 1; seed <= 200; ++seed) {
    const TaskSet set = FullSet(seed);
    Simulation simulation(set, PfairTarget(set));
    const Schedule& schedule = WithBudgets(simulation, set).Run(240);
    for (size_t i = 0; i < set.tasks.size(); ++i) {
      const PeriodicTask& task = set.tasks[i];
      ASSERT_EQ(simulation.task(i).jobs.misses(), 0) << "seed " << seed;
      int lag_times_period = 0;
      for (const auto& running : schedule) {
        lag_times_period += task.cost - (running[i] ? task.period : 0);
        ASSERT_LT(std::abs(lag_times_period), task.period) << "seed " << seed;
      }
    }
  }
}

TEST(GlobalEdf, ShowsDhallsEffectWherePfairDoesNot) {
  // Barely more than one core's worth of work on four.
  TaskSet set{.cores = 4, .by_deadline = true};
  set.tasks.assign(4, {.period = 100, .cost = 2});
  set.tasks.push_back({.period = 101, .cost = 100});
  Simulation edf(set);
  edf.Run(150);
  EXPECT_EQ(edf.task(4).jobs.misses(), 1);
  EXPECT_EQ(edf.WorstResponse(4), kTick * 102);

  Simulation pfair(set, PfairTarget(set));
  WithBudgets(pfair, set).Run(1000);
  EXPECT_GT(pfair.task(4).jobs.response_times().count(), 8);
  EXPECT_EQ(pfair.task(4).jobs.misses(), 0);
}

TEST(GlobalEdf, FillsOneCoreWhereRateMonotonicCannot) {
  TaskSet set{.tasks = {{.period = 4, .cost = 2, .priority = 2},
                        {.period = 10, .cost = 5, .priority = 1}}};
  Simulation fixed(set);
  fixed.Run(200);
  EXPECT_GT(fixed.task(1).jobs.misses(), 0);
  set.by_deadline = true;
  Simulation edf(set);
  edf.Run(200);
  EXPECT_EQ(edf.task(0).jobs.misses() + edf.task(1).jobs.misses(), 0);
}

TEST(DeadlineServer, HoldsAnOverrunningTaskToItsBudget) {
  const TaskSet set{.tasks = {kAlwaysBusy, {.period = 7, .cost = 4}}};
  Simulation simulation(set);
  simulation.task(0).parameters = {.policy = Policy::kDeadline,
                                   .budget = kTick * 3,
                                   .deadline = kTick * 10,
                                   .period = kTick * 10};
  simulation.task(1).parameters.policy = Policy::kDeadline;
  simulation.task(1).parameters.budget = kTick * 4;
  simulation.Run(1001);
  EXPECT_EQ(simulation.task(0).statistics.cpu_time, kTick * 300);
  EXPECT_GT(simulation.task(1).jobs.response_times().count(), 140);
  EXPECT_EQ(simulation.task(1).jobs.misses(), 0);
}

TEST(FairShare, DividesACoreByLinuxsWeights) {
  const TaskSet set{.tasks = {kAlwaysBusy, kAlwaysBusy, kAlwaysBusy}};
  constexpr std::array<int, 3> kNice = {-5, 0, 5};
  constexpr std::array<double, 3> kWeights = {3121, 1024, 335};
  Simulation simulation(set);
  for (size_t i = 0; i < 3; ++i) {
    simulation.task(i).parameters = {};
    simulation.task(i).parameters.nice = kNice[i];
  }
  simulation.Run(10'000);
  for (size_t i = 0; i < 3; ++i) {
    EXPECT_NEAR(simulation.task(i).statistics.cpu_time.seconds(),
                10 * kWeights[i] / 4480, 0.02);
  }
}

TEST(FairShare, SpreadsOverTheCoresAndSharesThem) {
  TaskSet set{.cores = 4};
  set.tasks.assign(5, kAlwaysBusy);
  Simulation simulation(set);
  for (size_t i = 0; i < 5; ++i) simulation.task(i).parameters = {};
  simulation.Run(1000);
  for (size_t i = 0; i < 5; ++i) {
    EXPECT_NEAR(simulation.task(i).statistics.cpu_time.seconds(), 0.8, 0.01);
  }
}

TEST(LoadBalancing, AnIdleCorePullsFromAnotherQueue) {
  // The first and the third start out on one core.
  const TaskSet set{.cores = 2,
                    .tasks = {{.period = 100, .cost = 40, .priority = 3},
                              {.period = 100, .cost = 10, .priority = 2},
                              {.period = 100, .cost = 20, .priority = 1}}};
  Target target = TargetFor(set);
  target.os.queues = QueueLayout::kPartitioned;
  for (const bool balanced : {false, true}) {
    target.os.load_balancing = balanced;
    Simulation simulation(set, target);
    simulation.Run(100);
    EXPECT_EQ(simulation.WorstResponse(2), kTick * (balanced ? 30 : 60));
  }
}

}  // namespace
}  // namespace rtshim
