// Random tasks on random hierarchies, under random schedules, must fare exactly
// as they do when every core takes one cycle at a time.

#include "hal/cache/committer.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <random>

namespace rtshim {
namespace {

constexpr int kFunctions = 3;
constexpr Duration kCycle = Duration::Nanos(1);

struct Step {
  int64_t cycle;
  uint32_t site;
  uint64_t address;
};

struct Program {
  std::vector<Step> steps;
  int64_t cycles = 0;
};

struct Scenario {
  Target target;
  std::vector<Site> sites;  // Without functions: site i is in i % kFunctions.
  std::vector<Program> programs;
  int64_t period = 0;  // In cycles. Each deals the tasks out anew.
  uint32_t seed = 0;

  // A task for each core, or none.
  std::vector<size_t> Deal(int64_t round) const {
    std::vector<size_t> order(
        std::max<size_t>(programs.size(), target.cpu.cores));
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(),
                 std::minstd_rand((seed + round) * 0x9e3779b97f4a7c15 >> 33));
    order.resize(target.cpu.cores);
    return order;
  }
};

// Pages change places, so that sites keep changing windows.
AddressWindow Translate(uint64_t address) {
  const uint64_t page = address / 4096;
  return {.begin = page * 4096, .size = 4096, .target = (page ^ 5) * 8192};
}

Scenario MakeScenario(uint32_t seed) {
  std::mt19937 random(seed);
  const auto pick = [&]<typename T>(std::initializer_list<T> values) {
    return values.begin()[random() % values.size()];
  };
  const auto flip = [&] { return random() % 2 == 0; };
  Scenario made;
  made.seed = random();
  made.period = pick({50, 700, 5000});
  made.target.cpu.packages = pick({1, 1, 2});
  made.target.cpu.cores = made.target.cpu.packages * pick({1, 2, 3});
  MemorySettings& memory = made.target.memory;
  const bool all_random = random() % 4 == 0;
  const int levels = pick({2, 3, 3, 4});
  for (int level = pick({0, 0, 0, 1}); level < levels; ++level) {
    CacheSettings& cache = memory.caches[level];
    cache.ways = pick({1, 2, 4, 6});
    cache.line = pick({32, 64, 64, 128});
    cache.size = cache.ways * cache.line * (pick({2, 8}) << level);
    cache.replacement = all_random ? Replacement::kRandom
                                   : static_cast<Replacement>(random() % 3);
    cache.shared = level == kL3 || (level == kL2 && flip());
    cache.write_policy = static_cast<WritePolicy>(random() % 5 == 0);
    cache.write_allocate = random() % 5 != 0;
  }
  memory.write_buffer = pick({0, 1, 4});
  memory.prefetch = pick({0, 0, 2});
  // Short, since lock step goes through a stall cycle by cycle.
  memory.caches[kL2].latency = Cycles{2};
  memory.caches[kL3].latency = Cycles{3};
  memory.snoop_latency = Cycles{4};
  memory.memory.latency = Duration::Nanos(7);
  memory.bus.bytes_per_second = pick({0, 0, 0, 1'000'000'000});

  for (const auto kind : {AccessKind::kLoad, AccessKind::kLoad,
                          AccessKind::kStore, AccessKind::kFetch}) {
    for (const uint16_t bytes : {1, 4, 8, 16, 48}) {
      made.sites.push_back({.kind = kind, .bytes = bytes, .weight = bytes});
    }
  }
  for (int task = pick({1, 2, 4, 7}); task > 0; --task) {
    Program& program = made.programs.emplace_back();
    const uint32_t sharing = pick({2, 20, 300});
    const uint32_t span = pick({100, 400, 3000});
    uint64_t stream = 100'000 * task;
    for (int i = 0; i < 600; ++i) {
      uint64_t address = (4096 * task) + (random() % span);
      if (random() % sharing == 0) address = random() % 200;
      if (random() % 40 == 0) address = stream += 64;
      program.steps.push_back(
          {program.cycles, static_cast<uint32_t>(random() % made.sites.size()),
           address});
      program.cycles += pick({0, 1, 1, 2, 9});
    }
    ++program.cycles;
  }
  return made;
}

struct Outcome {
  explicit Outcome(size_t tasks)
      : finished(tasks, Time::Never()), threads(tasks) {}
  bool done() const { return std::ranges::none_of(finished, &Time::is_never); }
  void Read(const Hierarchy& hierarchy) {
    for (const CacheLevel level : kCacheLevels)
      caches[level] = hierarchy.Counters(level);
    false_sharing = hierarchy.false_sharing_misses();
    waited = hierarchy.bus().link.waited();
  }

  std::vector<Time> finished;
  std::vector<MemoryAccount> threads;
  std::array<MemoryAccount, kFunctions> functions;
  ByLevel<std::vector<CacheCounters>> caches;
  int64_t false_sharing = 0;
  Duration waited;
};

Outcome RunInLockStep(const Scenario& scenario) {
  struct Progress {
    size_t step = 0;
    int64_t cycle = 0;
    Duration stall;
  };
  Outcome outcome(scenario.programs.size());
  Hierarchy hierarchy(scenario.target);
  std::vector<Progress> tasks(scenario.programs.size());
  std::vector<size_t> running;
  for (int64_t tick = 0; !outcome.done(); ++tick) {
    if (tick % scenario.period == 0)
      running = scenario.Deal(tick / scenario.period);
    const Time now = Time() + kCycle * tick;
    for (int core = 0; core < std::ssize(running); ++core) {
      const size_t id = running[core];
      if (id >= tasks.size() || !outcome.finished[id].is_never()) continue;
      const Program& program = scenario.programs[id];
      Progress& task = tasks[id];
      while (task.stall.is_zero() && task.step < program.steps.size() &&
             program.steps[task.step].cycle == task.cycle) {
        const Step& step = program.steps[task.step++];
        const Site& site = scenario.sites[step.site];
        MemoryAccount& function = outcome.functions[step.site % kFunctions];
        outcome.threads[id].caches[kL1d].accesses += site.weight;
        function.caches[kL1d].accesses += site.weight;
        hierarchy.CountDataAccesses(core, site.weight);
        task.stall = hierarchy.Access(
            {core, site.kind,
             Translate(step.address).target + (step.address % 4096), site.bytes,
             now, &outcome.threads[id], &function});
      }
      if (!task.stall.is_zero()) {
        task.stall -= kCycle;
      } else if (++task.cycle == program.cycles) {
        outcome.finished[id] = now + kCycle;
      }
    }
  }
  outcome.Read(hierarchy);
  return outcome;
}

class RunAhead {
 public:
  RunAhead(const Scenario& scenario, uint32_t most_cycles)
      : scenario_(scenario),
        most_cycles_(most_cycles),
        outcome_(scenario.programs.size()),
        committer_(scenario.target, scenario.target.cpu.clock, Translate),
        tasks_(scenario.programs.size()) {
    for (size_t i = 0; i < scenario.sites.size(); ++i) {
      Site site = scenario.sites[i];
      site.function = &outcome_.functions[i % kFunctions];
      site_numbers_.push_back(committer_.AddSite(site));
    }
  }

  Outcome Run() {
    for (int64_t round = 0; !outcome_.done(); ++round) {
      const Time end = now_ + kCycle * scenario_.period;
      const std::vector<size_t> running = scenario_.Deal(round);
      while (now_ < end) Advance(running, end);
      if (round % 7 == 0) committer_.ForgetWindows();
    }
    committer_.CountAccesses();
    outcome_.Read(committer_.hierarchy());
    return outcome_;
  }

 private:
  struct Task {
    size_t step = 0;
    int64_t cycle = 0;
    Duration owed;
    std::vector<Access> records;
    AccessList list;
  };

  void Record(size_t id) {
    const Program& program = scenario_.programs[id];
    Task& task = tasks_[id];
    const int64_t cycles = std::min<int64_t>(1 + (random_() % most_cycles_),
                                             program.cycles - task.cycle);
    const uint32_t first_cycle = -(random_() % 64);
    task.records.clear();
    for (; task.step < program.steps.size(); ++task.step) {
      const Step& step = program.steps[task.step];
      if (step.cycle >= task.cycle + cycles) break;
      task.records.push_back(
          {step.address, site_numbers_[step.site],
           static_cast<uint32_t>(first_cycle + step.cycle - task.cycle)});
    }
    task.cycle += cycles;
    task.owed = kCycle * cycles;
    task.list = {.pending = task.records,
                 .first_subcycle = first_cycle,
                 .length = task.owed,
                 .account = &outcome_.threads[id]};
  }

  void Advance(const std::vector<size_t>& running, Time limit) {
    std::vector<size_t> busy;
    std::vector<Committer::Lane> lanes;
    for (int core = 0; core < std::ssize(running); ++core) {
      const size_t id = running[core];
      if (id >= tasks_.size() || !outcome_.finished[id].is_never()) continue;
      busy.push_back(id);
      Task& task = tasks_[id];
      if (task.owed.is_zero()) Record(id);
      if (task.list.empty()) {
        limit = std::min(limit, now_ + task.owed);
      } else {
        lanes.push_back({core, &task.list, now_ + task.owed});
      }
    }
    committer_.Commit(lanes, limit);
    for (const Committer::Lane& lane : lanes) {
      tasks_[running[lane.core]].owed = lane.paid_at - now_;
      limit = std::min(limit, lane.paid_at);
    }
    for (const size_t id : busy) {
      Task& task = tasks_[id];
      task.owed -= limit - now_;
      if (task.owed.is_zero() && task.cycle == scenario_.programs[id].cycles) {
        outcome_.finished[id] = limit;
      }
    }
    now_ = limit;
  }

  const Scenario& scenario_;
  const uint32_t most_cycles_;
  Outcome outcome_;
  Committer committer_;
  std::vector<uint32_t> site_numbers_;
  std::vector<Task> tasks_;
  std::minstd_rand random_;
  Time now_;
};

TEST(Committer, EqualsLockStepHoweverFarTasksRunAhead) {
  int64_t false_sharing = 0;
  for (uint32_t seed = 0; seed < 100; ++seed) {
    const Scenario scenario = MakeScenario(seed);
    const Outcome expected = RunInLockStep(scenario);
    false_sharing += expected.false_sharing;
    for (const uint32_t cycles : {3, 200, 100'000}) {
      SCOPED_TRACE(testing::Message()
                   << "seed " << seed << ", " << cycles << " ahead");
      const Outcome actual = RunAhead(scenario, cycles).Run();
      ASSERT_EQ(actual.caches, expected.caches);
      ASSERT_EQ(actual.threads, expected.threads);
      ASSERT_EQ(actual.functions, expected.functions);
      ASSERT_EQ(actual.finished, expected.finished);
      ASSERT_EQ(actual.false_sharing, expected.false_sharing);
      ASSERT_EQ(actual.waited, expected.waited);
    }
  }
  EXPECT_GT(false_sharing, 1000);
}

TEST(Committer, ARangeGoesLineByLineAndCanBePreempted) {
  Target target;
  target.memory.caches[kL1d].size = 32768;
  Committer committer(target, target.cpu.clock, Translate);
  MemoryAccount thread;
  MemoryAccount function;
  const std::vector<Access> records = {
      {640,
       committer.AddSite({.form = SiteForm::kLength, .function = &function}),
       0},
      {32, committer.AddSite({.form = SiteForm::kRange, .function = &function}),
       0}};
  AccessList list = {.pending = records, .length = kCycle, .account = &thread};
  std::array lanes = {Committer::Lane{0, &list, Time() + kCycle}};
  committer.Commit(lanes, Time() + Duration::Nanos(250));
  EXPECT_EQ(thread.caches[kL1d].misses, 3);
  committer.Commit(lanes, Time::Never());
  EXPECT_TRUE(list.empty());
  EXPECT_EQ(thread.caches[kL1d].misses, 11);
  EXPECT_EQ(thread.caches[kL1d].accesses, 40);
  EXPECT_EQ(lanes[0].paid_at, Time() + Duration::Nanos(1101));
}

TEST(Committer, AWorkFactorStretchesTheWayToAnAccessAndItsStall) {
  Target target;
  target.memory.caches[kL1d].size = 32768;
  Committer committer(target, target.cpu.clock, Translate);
  MemoryAccount account;
  const std::vector<Access> records = {
      {0, committer.AddSite({.function = &account}), 10}};
  AccessList list = {.pending = records,
                     .length = kCycle * 60,
                     .factor = WorkFactor(3),
                     .account = &account};
  std::array lanes = {Committer::Lane{0, &list, Time() + list.length}};
  committer.Commit(lanes, Time() + kCycle * 30);
  EXPECT_FALSE(list.empty());
  committer.Commit(lanes, Time() + kCycle * 31);
  EXPECT_EQ(lanes[0].paid_at,
            Time() + list.length + target.memory.memory.latency * 3);
}

}  // namespace
}  // namespace rtshim
