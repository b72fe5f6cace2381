#include "hal/cache/hierarchy.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <list>
#include <random>
#include <string>

#include "hal/cache/energy.h"
#include "target/loader.h"

namespace rtshim {
namespace {

using Settings = std::vector<std::string>;
using ::testing::HasSubstr;

// At 1 GHz: an L1D of 4 sets, an L2 that takes 10 ns, and memory of 100 ns.
StatusOr<Target> Small(const Settings& changes) {
  Settings settings = {"cache.l1d.size=1K", "cache.l2.size=8K",
                       "cache.l2.latency=10", "cache.snoop_latency=20"};
  settings.insert(settings.end(), changes.begin(), changes.end());
  return LoadTarget("ideal", settings);
}

constexpr uint64_t kSameSet = 256;

class Board {
 public:
  explicit Board(const Settings& changes = {})
      : target(*Small(changes)), caches(target) {}

  // These give the stall in nanoseconds, and wait for it.
  int64_t Load(uint64_t address, int core = 0) {
    return Do(AccessKind::kLoad, address, core);
  }
  int64_t Store(uint64_t address, int core = 0) {
    return Do(AccessKind::kStore, address, core);
  }
  int64_t Do(AccessKind kind, uint64_t address, int core) {
    const Duration stall = At(now, kind, address, core);
    now += stall;
    return stall.nanos();
  }
  Duration At(Time time, AccessKind kind, uint64_t address, int core) {
    return caches.Access({core, kind, address, 8, time, &thread, &function});
  }

  Target target;
  Hierarchy caches;
  MemoryAccount thread;
  MemoryAccount function;
  Time now;
};

TEST(Hierarchy, LatenciesAddUpOnTheWayOut) {
  Board board({"cache.l3.size=64K", "cache.l3.latency=30", "bus.latency=5 ns",
               "cache.l2.shared=false"});
  EXPECT_EQ(board.Load(0), 10 + 30 + 5 + 100);
  EXPECT_EQ(board.Load(8), 0);
  EXPECT_EQ(board.Load(0, 1), 10 + 30);
  EXPECT_EQ(board.thread.stall, Duration::Nanos(185));
}

TEST(Hierarchy, PackagesHaveTheirOwnSharedCaches) {
  Board board({"cpu.packages=2"});
  EXPECT_EQ(board.Load(0, 0), 110);
  EXPECT_EQ(board.Load(0, 1), 10);
  EXPECT_EQ(board.Load(0, 2), 110);
  board.Store(0, 0);
  EXPECT_EQ(board.caches.Counters(kL2)[1].invalidations, 1);
  EXPECT_EQ(board.Load(0, 3), 20 + 110);
  EXPECT_EQ(board.caches.bus().writes, 1);
}

TEST(Hierarchy, AnAccessAcrossTwoLinesMissesTwice) {
  Board board;
  EXPECT_EQ(board.Load(60), 220);
}

TEST(Hierarchy, LinesOfDifferentSizesMix) {
  Board smaller({"cache.l1d.line=32"});
  EXPECT_EQ(smaller.Load(0), 110);
  EXPECT_EQ(smaller.Load(32), 10);
  Board larger({"cache.l1d.line=128"});
  larger.Load(0);
  EXPECT_EQ(larger.caches.Total(kL2).misses, 2);
}

TEST(Hierarchy, WriteBackWaitsForTheEviction) {
  Board board;
  board.Store(0);
  board.Store(8);
  for (int i = 1; i < 4; ++i) board.Load(i * kSameSet);
  EXPECT_EQ(board.caches.Total(kL1d).write_backs, 0);
  board.Load(4 * kSameSet);
  EXPECT_EQ(board.caches.Total(kL1d).write_backs, 1);
  EXPECT_EQ(board.caches.bus().writes, 0);
}

TEST(Hierarchy, WriteThroughPassesEveryStoreOn) {
  Board board({"cache.l1d.write_policy=write-through",
               "cache.l2.write_policy=write-through"});
  board.Load(0);
  for (int i = 0; i < 3; ++i) EXPECT_EQ(board.Store(0), 110);
  EXPECT_EQ(board.caches.bus().writes, 3);
  EXPECT_EQ(board.caches.bus().bytes, 64 + (3 * 8));
}

TEST(Hierarchy, WithoutWriteAllocationAStoreLeavesNoLine) {
  Board board({"cache.l1d.write_allocate=false"});
  board.Store(0);
  EXPECT_EQ(board.Load(0), 10);
}

TEST(Hierarchy, StoresWaitOnlyForAFullBufferAndLoadsForTheirLine) {
  Board board({"cache.l1d.write_buffer=2"});
  EXPECT_EQ(board.Store(0), 0);
  EXPECT_EQ(board.Store(64), 0);
  EXPECT_EQ(board.Store(128), 110);
  EXPECT_EQ(board.Store(192), 0);
  EXPECT_EQ(board.Load(192), 110);
}

TEST(Hierarchy, CoresQueueForTheBusAndTheMemory) {
  for (const std::string key : {"bus", "memory"}) {
    Board board({key + ".bandwidth=2 GB/s"});
    for (int core = 0; core < 3; ++core) {
      EXPECT_EQ(board.At(Time(), AccessKind::kLoad, core * 64, core).nanos(),
                110 + (32 * core));
    }
  }
}

TEST(Hierarchy, ThePrefetcherFollowsShortStridesBothWays) {
  for (const int stride : {1, -1, 3, 5}) {
    Board board({"cache.l1d.prefetch=2", "cache.l1d.size=8K"});
    for (int i = 0; i < 50; ++i) board.Load(65536 + (i * stride * 64));
    EXPECT_EQ(board.caches.Total(kL1d).misses, stride == 5 ? 50 : 3) << stride;
  }
}

TEST(Hierarchy, FollowsMsi) {
  Board board;
  board.Load(0, 0);
  EXPECT_EQ(board.Store(0, 0), 0);
  EXPECT_EQ(board.Load(0, 1), 20 + 10);  // Modified becomes shared.
  EXPECT_EQ(board.Load(0, 0), 0);
  EXPECT_EQ(board.Store(0, 1), 20);  // Shared becomes invalid.
  EXPECT_EQ(board.Load(0, 0), 20 + 10);
  EXPECT_EQ(board.caches.Total(kL1d).write_backs, 2);
  EXPECT_EQ(board.caches.Counters(kL1d)[0].invalidations, 1);
}

TEST(Hierarchy, TellsFalseSharingFromTrue) {
  Board board;
  board.Load(16, 1);
  board.Store(0, 0);
  board.Store(16, 0);  // A hit, which the other core must still hear of.
  board.Load(16, 1);
  EXPECT_EQ(board.caches.sharing_misses(), 1);
  EXPECT_EQ(board.caches.false_sharing_misses(), 0);
  board.Store(0, 0);
  board.Load(16, 1);
  ASSERT_EQ(board.caches.false_sharing_misses(), 1);
  EXPECT_EQ(board.caches.false_sharing().at(0).writer.address, 0);
  EXPECT_EQ(board.caches.false_sharing().at(0).victim.address, 16);
}

TEST(Hierarchy, LruAgreesWithAListOfSixWays) {
  Board board({"cache.l1d.size=384", "cache.l1d.ways=6"});
  std::list<uint64_t> recent;
  std::mt19937 random(1);
  for (int i = 0; i < 5000; ++i) {
    const uint64_t line = random() % 10;
    ASSERT_EQ(board.Load(line * 64) == 0, recent.remove(line) == 1) << i;
    recent.push_front(line);
    if (recent.size() > 6) recent.pop_back();
  }
}

TEST(Hierarchy, PseudoLruAgreesWithATreeOfBits) {
  Board board({"cache.l1d.size=512", "cache.l1d.ways=8",
               "cache.l1d.replacement=pseudo-lru"});
  std::vector<uint64_t> held;
  std::array<size_t, 8> points_to{};  // Node n has children 2n and 2n + 1.
  std::mt19937 random(2);
  for (int i = 0; i < 5000; ++i) {
    const uint64_t line = random() % 12;
    size_t node = 8 + (std::ranges::find(held, line) - held.begin());
    const bool hit = node - 8 < held.size();
    ASSERT_EQ(board.Load(line * 64) == 0, hit) << i;
    if (!hit && held.size() < 8) {
      held.push_back(line);
    } else if (!hit) {
      for (node = 1; node < 8;) node = points_to[node];
      held[node - 8] = line;
    }
    for (; node > 1; node /= 2) points_to[node / 2] = node ^ 1;
  }
}

// LRU always misses here. Of five lines in four ways, the missing one is
// equally likely to be each of the next four, so a miss comes every 2.5 loads.
TEST(Hierarchy, RandomReplacementSurvivesACycle) {
  Board board({"cache.l1d.replacement=random"});
  for (int i = 0; i < 10000; ++i) board.Load(i % 5 * kSameSet);
  EXPECT_NEAR(board.caches.Total(kL1d).misses, 4000, 150);
}

TEST(Energy, AddsEventsAndTime) {
  Board board({"energy.board=1 W", "energy.core_idle=10mW",
               "energy.core_busy=0.5 w", "energy.instruction=20 pJ",
               "energy.l2_access=1 mJ", "energy.memory_access=3000 µJ"});
  board.Load(0);
  const Energy energy = EstimateEnergy(
      board.target, {Duration::Seconds(2), 3, 1'000'000'000, &board.caches});
  EXPECT_NEAR(energy.total(), 2 + 0.05 + 1.5 + 0.02 + 0.001 + 0.003, 1e-9);
  EXPECT_EQ(ParseTarget(TargetToToml(board.target), {})->energy,
            board.target.energy);
}

TEST(Geometry, WhatIsImpossibleIsRefusedWithTheKeyAndTheReason) {
  const std::pair<std::string, std::string> cases[] = {
      {"cache.l1d.line=48", "cache.l1d.line is 48 bytes, but must be a power"},
      {"cache.l1d.ways=5", "cache.l1d.ways = 5"},
      {"cache.l1d.ways=0", "cache.l1d.ways: '0' is not"},
      {"cache.l1d.size=48K", "make it 32 KiB or 64 KiB"},
      {"cache.l2.size=100", "cache.l2.size of 100"},
      {"cache.l1d.size=64M", "cache.l1d.size is above the limit"},
      {"cache.l1d.shared=true", "cache.l1d.shared must be false"},
      {"cache.l1d.size=0", "cache.l2 needs the level before it"},
      {"cpu.packages=3", "cpu.packages must divide cpu.cores"},
      {"bus.bandwidth=5", "bus.bandwidth: '5' is not a rate"},
      {"energy.board=-1 W", "energy.board: '-1 W' is not a power"},
  };
  for (const auto& [setting, error] : cases) {
    EXPECT_THAT(std::string(Small({setting}).status().message()),
                HasSubstr(error));
  }
}

}  // namespace
}  // namespace rtshim
