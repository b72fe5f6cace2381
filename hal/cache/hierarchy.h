// The caches of all cores, with the bus and the memory behind them.
//
// Accesses come in the order of their times, and each is answered at once with
// the time for which it stalls its core. Only tags are kept: the host has the
// data.
//
// Levels. A miss goes outwards, through the core's or the package's L2 and the
// package's L3 to the bus, and the line is put into each level on the way back.
// No level has to include another, so lines of different sizes can be mixed.
//
// Time. A load or a fetch waits for its line. A store waits only for room in
// the write buffer. A line that is still on its way, for a store, the
// prefetcher or another core, is a hit that waits for the rest of the way.
// Write-backs take their turn on the bus, but nobody waits for them.
//
// Coherence is MSI, by snooping (coherence.cc). Before an L1D takes a line,
// every cache that is not on its way to memory writes a modified copy back.
// Before it writes to a line that it has not modified yet, they all invalidate
// theirs. Where none has a copy, neither takes any time.
//
// False sharing. A miss on a line that was invalidated is a sharing miss, and a
// false one if no other core has written since to the bytes that it wants.

#ifndef RTSHIM_HAL_CACHE_HIERARCHY_H_
#define RTSHIM_HAL_CACHE_HIERARCHY_H_

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "base/time.h"
#include "hal/cache/bus.h"
#include "hal/cache/counters.h"
#include "hal/cache/l1_hit_filter.h"
#include "hal/cache/prefetcher.h"
#include "hal/cache/tag_array.h"
#include "target/target.h"

namespace rtshim {

struct MemoryRequest {
  int core = 0;
  AccessKind kind = AccessKind::kLoad;
  uint64_t address = 0;  // The target's.
  uint32_t bytes = 1;
  Time time;
  MemoryAccount* thread = nullptr;
  MemoryAccount* function = nullptr;
  // It stands for so many accesses: its latencies, and its turns on the bus,
  // are that much longer. Stretching only its stall would let a write buffer or
  // a prefetcher catch up meanwhile, and hide the next one.
  WorkFactor factor{};
};

// A line with false sharing misses, and the two sides of the first of them.
struct FalseSharing {
  struct Side {
    uint64_t address = 0;
    const MemoryAccount* function = nullptr;
  };

  int64_t misses = 0;
  Side writer;
  Side victim;
};

class Hierarchy {
 public:
  // What it takes to perform a core's plain hits without Access().
  struct HitPath {
    L1HitFilter filter;
    std::vector<Stamp> stamps;  // One for nothing, the L1I's, then the L1D's.
  };

  explicit Hierarchy(const Target& target);

  // Returns the stall. First-level accesses are not counted here, since most
  // never come here: see CountDataAccesses().
  Duration Access(const MemoryRequest& request);
  void CountDataAccesses(int core, int64_t count);

  HitPath& hit_path(int core) { return CoreAt(core).hits; }
  int granule_shift() const { return granule_shift_; }
  bool needs_stamps() const { return needs_stamps_; }
  Stamp& last_stamp() { return stamp_; }
  // `callback` hears of a core just before another one changes its L1D.
  void OnSnoop(std::function<void(int core)> callback) {
    on_snoop_ = std::move(callback);
  }

  // One for each cache of the level, in the order of their cores.
  std::vector<CacheCounters> Counters(CacheLevel level) const;
  CacheCounters Total(CacheLevel level) const;
  const MemoryBus& bus() const { return bus_; }
  int64_t sharing_misses() const { return sharing_misses_; }
  int64_t false_sharing_misses() const { return false_sharing_misses_; }
  // By the line's address.
  const std::map<uint64_t, FalseSharing>& false_sharing() const {
    return false_sharing_;
  }

 private:
  struct Line {
    Time ready;
    bool modified = false;
    bool prefetched = false;  // And not used yet.
    uint8_t filtered = 0;     // A bit for each AccessKind in the hit filter.
    // How many more stores are noted in its invalidated tags elsewhere.
    uint8_t watch = 0;
  };

  struct InvalidatedTag {
    uint64_t written = 0;  // A bit for each 64th of the line.
    FalseSharing::Side writer;
  };

  struct Cache {
    Cache(const Target& target, CacheLevel level, int first_core, int cores,
          Stamp* stamps, Cache* next);
    bool Serves(int core) const {
      return core >= first_core && core < end_core;
    }

    const CacheLevel level;
    const CacheSettings settings;
    const Duration latency;
    const int first_core;
    const int end_core;
    Cache* const next;  // Null: the bus.
    std::vector<Stamp> own_stamps;
    TagArray tags;
    std::vector<Line> lines;
    std::vector<InvalidatedTag> invalidated_tags;
    CacheCounters counters;
    bool is_warm = false;
  };

  struct Core {
    HitPath hits;
    std::array<Cache*, 2> first_level{};
    std::array<int, 2> first_stamp{};
    Prefetcher prefetcher;
    std::vector<Time> stores;  // The write buffer: when each is done.
    size_t oldest_store = 0;
  };

  struct Span {
    uint64_t address;
    uint32_t bytes;
  };

  struct Snooped {
    Time done;
    bool has_invalidated_tags = false;
  };

  // Cores and their caches are made when they are first used.
  Core& CoreAt(int core) {
    return cores_[core] ? *cores_[core] : AddCore(core);
  }
  Core& AddCore(int core);
  Cache* OuterCache(CacheLevel level, int core);
  void Warm(Cache& cache);

  void Count(Cache& cache, int64_t CacheCounters::* counter);
  static Span Whole(const Cache& cache, LineNumber line);
  static Span Within(const Cache& cache, LineNumber line, Span span);

  // These act on one first-level line, and return when the core may go on.
  Time Load(Cache& cache, LineNumber line, Time time);
  Time Store(Cache& cache, LineNumber line, Time time);
  Time WriteFirstLevel(Cache& cache, LineNumber line, Way way, Time time);
  void Prefetch(Cache& cache, LineNumber line, Time time);
  void AddToFilter(Core& core, Cache* cache, std::array<Way, 2> ways);
  void DropFromFilter(Cache& cache, Way way);

  // These take a null cache for the memory, and return when they are done.
  Time Read(Cache* cache, Span span, Time time);
  Time Write(Cache* cache, Span span, Time time, bool is_write_back);
  Way Fill(Cache& cache, LineNumber line, Time time);
  Way Allocate(Cache& cache, LineNumber line, Time time);
  void WriteBack(Cache& cache, Way way, Time time);

  // In coherence.cc.
  Snooped Snoop(Span span, Time time, bool invalidate) {
    return used_cores_ == 1 ? Snooped{.done = time}
                            : SnoopOthers(span, time, invalidate);
  }
  Snooped SnoopOthers(Span span, Time time, bool invalidate);
  bool SnoopLine(Cache& cache, Way way, Time time, bool invalidate);
  void NoteStoreInInvalidatedTags(LineNumber line, bool for_the_last_time);
  uint64_t BytesOfRequest(const Cache& cache, LineNumber line) const;
  void ExplainMiss(const Cache& cache, LineNumber line);

  const Target target_;
  const Duration snoop_latency_;
  int used_cores_ = 0;
  int granule_shift_ = 0;
  bool needs_stamps_ = false;
  std::vector<std::unique_ptr<Core>> cores_;
  std::deque<Cache> caches_;
  ByLevel<std::vector<Cache*>> warm_;  // Those that have ever held a line.
  MemoryBus bus_;
  Stamp stamp_ = 0;
  const MemoryRequest* request_ = nullptr;
  Way first_level_way_ = kNoWay;  // Where its latest line was, or was put.
  std::function<void(int)> on_snoop_ = [](int) {};

  int64_t sharing_misses_ = 0;
  int64_t false_sharing_misses_ = 0;
  std::map<uint64_t, FalseSharing> false_sharing_;
};

inline void Hierarchy::Count(Cache& cache, int64_t CacheCounters::* counter) {
  ++(cache.counters.*counter);
  ++(request_->thread->caches[cache.level].*counter);
  ++(request_->function->caches[cache.level].*counter);
}

inline Hierarchy::Span Hierarchy::Whole(const Cache& cache, LineNumber line) {
  return {cache.tags.AddressOf(line), cache.tags.line_bytes()};
}

inline Hierarchy::Span Hierarchy::Within(const Cache& cache, LineNumber line,
                                         Span span) {
  const uint64_t begin = std::max(span.address, cache.tags.AddressOf(line));
  const uint64_t end =
      std::min(span.address + span.bytes, cache.tags.AddressOf(line + 1));
  return {begin, static_cast<uint32_t>(end - begin)};
}

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_HIERARCHY_H_
