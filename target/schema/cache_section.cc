#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include <bit>

#include "base/text.h"
#include "base/units.h"
#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

constexpr int64_t kMostLatency = 100'000;
// Each line takes up to 30 bytes on the host.
constexpr int64_t kMostLines = int64_t{1} << 25;
constexpr int64_t kMostFirstLevelLines = int64_t{1} << 14;

// Kept in cycles, so that it follows a later change of the clock.
Type<Cycles> Latency() {
  const auto describe = [] {
    return absl::StrCat("cycles, from 0 to ", kMostLatency, ", or a time");
  };
  return {
      describe,
      [=](const std::string& text, const Context& context) -> StatusOr<Cycles> {
        int64_t cycles = 0;
        if (!absl::SimpleAtoi(text, &cycles)) {
          const auto time = ParseDuration(text, context.clock);
          if (!time.ok()) return time.status();
          cycles = static_cast<int64_t>(context.clock.ToCycles(*time));
        }
        if (cycles >= 0 && cycles <= kMostLatency) return Cycles{cycles};
        return Failure(absl::StrCat(Quoted(text), " is not ", describe()));
      },
      [](Cycles cycles) {
        return Value(absl::StrCat(static_cast<int64_t>(cycles), " cycles"));
      }};
}

template <typename... Parts>
Status Refuse(const Parts&... parts) {
  return Failure(absl::StrCat(parts...));
}

Status CheckGeometry(const CacheSettings& cache, const std::string& key) {
  if (!std::has_single_bit(static_cast<uint64_t>(cache.line))) {
    return Refuse(key, ".line is ", cache.line,
                  " bytes, but must be a power of two");
  }
  const int64_t set = cache.line * cache.ways;
  const auto sets = static_cast<uint64_t>(cache.sets());
  if (cache.size % set == 0 && std::has_single_bit(sets)) {
    return OkStatus();
  }
  const auto fewer = static_cast<int64_t>(std::bit_floor(sets | (sets == 0)));
  return Refuse(key, ".size of ", FormatByteSize(cache.size),
                " does not divide into a power of two of sets, with ", key,
                ".ways = ", cache.ways, " and ", key, ".line = ", cache.line,
                "; change the ways, or make it ", FormatByteSize(fewer * set),
                " or ", FormatByteSize(2 * fewer * set));
}

Status CheckCache(const Target& target, CacheLevel level) {
  const ByLevel<CacheSettings>& caches = target.memory.caches;
  const CacheSettings& cache = caches[level];
  if (!cache.present()) return OkStatus();
  const std::string key = absl::StrCat("cache.", kCacheNames[level]);
  if (Status status = CheckGeometry(cache, key); !status.ok()) {
    return status;
  }
  const int64_t copies = cache.shared ? target.cpu.packages : target.cpu.cores;
  const int64_t most =
      level <= kL1d ? kMostFirstLevelLines : kMostLines / copies;
  if (cache.size / cache.line > most) {
    return Refuse(key, ".size is above the limit of ", most, " lines");
  }
  if (level <= kL1d && cache.shared) {
    return Refuse(key, ".shared must be false: each core has its own");
  }
  if (level == kL3 && !cache.shared) {
    return Refuse(key, ".shared must be true: a package has one");
  }
  if (level > kL1d && !caches[level - 1].present()) {
    return Refuse(key, " needs the level before it; set cache.",
                  kCacheNames[level - 1], ".size, or ", key, ".size = 0");
  }
  return OkStatus();
}

Table CacheTable(Target& target, CacheLevel level) {
  MemorySettings& memory = target.memory;
  CacheSettings& cache = memory.caches[level];
  std::vector<Field> fields = {
      {"size", cache.size, ByteSize(0, int64_t{1} << 30),
       "With 0, the target has no such cache."},
      {"ways", cache.ways, Integer(1, 1024), "The lines in a set."},
      {"line", cache.line, ByteSize(16, 1024), "A power of two."},
      {"replacement", cache.replacement,
       Choice<Replacement>({"lru", "pseudo-lru", "random"}),
       "Which line of a full set makes room."},
      {"shared", cache.shared, Boolean(),
       "One for each package, rather than one for each core."},
  };
  const auto add = [&](std::initializer_list<Field> more) {
    fields.insert(fields.end(), more);
  };
  if (level != kL1i) {
    add({{"write_policy", cache.write_policy,
          Choice<WritePolicy>({"write-back", "write-through"}),
          "When a store reaches the next level."},
         {"write_allocate", cache.write_allocate, Boolean(),
          "Whether a store that misses fetches its line."}});
  }
  if (level == kL1d) {
    add({{"write_buffer", memory.write_buffer, Integer(0, 64),
          "How many stores may be under way before the core waits."},
         {"prefetch", memory.prefetch, Integer(0, 32),
          "How many lines the stride prefetcher keeps ahead. 0 turns it off."},
         {"prefetch_stride", memory.prefetch_stride, Integer(1, 1024),
          "The longest stride that it follows, in lines."}});
  }
  if (level > kL1d) {
    add({{"latency", cache.latency, Latency(),
          "What it adds to a miss in the level before it."}});
  }
  return {std::move(fields),
          [&target, level] { return CheckCache(target, level); }};
}

Table CachesTable(Target& target) {
  MemorySettings& memory = target.memory;
  return {{
      {"snoop_latency", memory.snoop_latency, Latency(),
       "What it takes to get a line away from another core's cache."},
      {"commit", memory.commit, Choice<CommitOrder>({"ordered", "unordered"}),
       "`unordered` lets accesses reach the caches as the host runs them. It "
       "is wrong, and serves to show by how much."},
      {"run_ahead", memory.run_ahead,
       TimeSpan(Duration(), Duration::Millis(10)),
       "How far a thread may run ahead of the caches. With 0 the simulator "
       "chooses. Only `unordered` results depend on it."},
  }};
}

}  // namespace

Section CachesSection(Target& target) {
  return SingleSection("cache", "What holds for all caches.", target,
                       CachesTable);
}

Section CacheSection(Target& target, CacheLevel level) {
  constexpr ByLevel<const char*> kNames = {"cache.l1i", "cache.l1d", "cache.l2",
                                           "cache.l3"};
  constexpr ByLevel<const char*> kHelp = {
      "Each core's instruction cache.", "Each core's data cache.",
      "The second level, for instructions and data.", "The third level."};
  return {kNames[level], kHelp[level],
          [&target, level](size_t) { return CacheTable(target, level); }};
}

}  // namespace rtshim::schema
