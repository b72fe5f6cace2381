// Which caches there are, and which cores they serve.

#include <algorithm>
#include <bit>

#include "hal/cache/hierarchy.h"

namespace rtshim {
namespace {

int64_t Lines(const CacheSettings& cache) { return cache.size / cache.line; }

int CoresPerCache(const Target& target, CacheLevel level) {
  return target.memory.caches[level].shared
             ? target.cpu.cores / target.cpu.packages
             : 1;
}

}  // namespace

Hierarchy::Cache::Cache(const Target& target, CacheLevel level, int first_core,
                        int cores, Stamp* stamps, Cache* next)
    : level(level),
      settings(target.memory.caches[level]),
      latency(target.cpu.clock.ToDuration(settings.latency)),
      first_core(first_core),
      end_core(first_core + cores),
      next(next),
      own_stamps(stamps == nullptr ? Lines(settings) : 0),
      tags(settings, stamps == nullptr ? own_stamps.data() : stamps),
      lines(Lines(settings)),
      invalidated_tags(level == kL1d ? Lines(settings) : 0) {}

Hierarchy::Hierarchy(const Target& target)
    : target_(target),
      snoop_latency_(target.cpu.clock.ToDuration(target.memory.snoop_latency)),
      cores_(target.cpu.cores),
      bus_(target.memory) {
  uint64_t granule = 1024;
  for (const CacheLevel level : {kL1i, kL1d}) {
    const CacheSettings& cache = target.memory.caches[level];
    if (!cache.present()) continue;
    granule = std::min<uint64_t>(granule, cache.line);
    needs_stamps_ |= cache.replacement != Replacement::kRandom;
  }
  granule_shift_ = std::countr_zero(granule);
}

Hierarchy::Cache* Hierarchy::OuterCache(CacheLevel level, int core) {
  if (!target_.memory.caches[level].present()) return nullptr;
  for (Cache& cache : caches_) {
    if (cache.level == level && cache.Serves(core)) return &cache;
  }
  Cache* next = level == kL2 ? OuterCache(kL3, core) : nullptr;
  const int cores = CoresPerCache(target_, level);
  return &caches_.emplace_back(target_, level, core - (core % cores), cores,
                               nullptr, next);
}

Hierarchy::Core& Hierarchy::AddCore(int core) {
  const MemorySettings& memory = target_.memory;
  // NOLINTNEXTLINE(modernize-make-unique): too large for a small stack.
  cores_[core].reset(new Core{
      .hits = {},
      .prefetcher = Prefetcher(memory.prefetch, memory.prefetch_stride),
      .stores = std::vector<Time>(memory.write_buffer)});
  ++used_cores_;
  Core& made = *cores_[core];
  made.first_stamp = {1, static_cast<int>(1 + Lines(memory.caches[kL1i]))};
  made.hits.stamps.resize(made.first_stamp[kL1d] + Lines(memory.caches[kL1d]));
  Cache* const next = OuterCache(kL2, core);
  for (const CacheLevel level : {kL1i, kL1d}) {
    if (!memory.caches[level].present()) continue;
    made.first_level[level] =
        &caches_.emplace_back(target_, level, core, 1,
                              &made.hits.stamps[made.first_stamp[level]], next);
  }
  return made;
}

void Hierarchy::Warm(Cache& cache) {
  cache.is_warm = true;
  warm_[cache.level].push_back(&cache);
}

void Hierarchy::CountDataAccesses(int core, int64_t count) {
  Cache* cache = CoreAt(core).first_level[kL1d];
  if (cache != nullptr) cache->counters.accesses += count;
}

std::vector<CacheCounters> Hierarchy::Counters(CacheLevel level) const {
  if (!target_.memory.caches[level].present()) return {};
  const int cores = CoresPerCache(target_, level);
  std::vector<CacheCounters> counters(target_.cpu.cores / cores);
  for (const Cache& cache : caches_) {
    if (cache.level == level)
      counters[cache.first_core / cores] = cache.counters;
  }
  return counters;
}

CacheCounters Hierarchy::Total(CacheLevel level) const {
  CacheCounters total;
  for (const CacheCounters& counters : Counters(level)) total += counters;
  return total;
}

}  // namespace rtshim
