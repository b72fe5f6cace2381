// The way of an access through the levels.

#include "hal/cache/hierarchy.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace rtshim {
namespace {

// After so many stores in a row, sharing is too rare to matter.
constexpr uint8_t kWatchedStores = 32;

uint8_t BitOf(AccessKind kind) { return 1 << static_cast<int>(kind); }

}  // namespace

Duration Hierarchy::Access(const MemoryRequest& request) {
  request_ = &request;
  Core& core = CoreAt(request.core);
  Cache* const cache =
      core.first_level[request.kind == AccessKind::kFetch ? kL1i : kL1d];
  Time time = request.time;
  std::array ways = {kNoWay, kNoWay};  // Of the first line and of the last.
  if (cache != nullptr) {
    const LineNumber first = cache->tags.LineOf(request.address);
    const LineNumber last =
        cache->tags.LineOf(request.address + request.bytes - 1);
    for (LineNumber line = first; line <= last; ++line) {
      time = request.kind == AccessKind::kStore ? Store(*cache, line, time)
                                                : Load(*cache, line, time);
      ways = {line == first ? first_level_way_ : ways[0], first_level_way_};
    }
  }
  AddToFilter(core, cache, ways);
  const Duration stall = time - request.time;
  request.thread->stall += stall;
  request.function->stall += stall;
  return stall;
}

[[gnu::always_inline]] inline Time Hierarchy::Load(Cache& cache,
                                                   LineNumber line, Time time) {
  Way way = cache.tags.Find(line);
  const bool missed = way == kNoWay;
  if (missed) {
    Count(cache, &CacheCounters::misses);
    Time start = time;
    if (cache.level == kL1d) {
      if (used_cores_ > 1) ExplainMiss(cache, line);
      start = Snoop(Whole(cache, line), time, /*invalidate=*/false).done;
    }
    way = Fill(cache, line, start);
  }
  first_level_way_ = way;
  cache.tags.Touch(way, ++stamp_);
  Line& state = cache.lines[way];
  const Time ready = std::exchange(state.ready, Time());
  if (std::exchange(state.prefetched, false) ||
      (missed && cache.level == kL1d)) {
    Prefetch(cache, line, time);
  }
  return std::max(time, ready);
}

Time Hierarchy::Store(Cache& cache, LineNumber line, Time time) {
  const Way way = cache.tags.Find(line);
  first_level_way_ = way;
  if (way != kNoWay) cache.tags.Touch(way, ++stamp_);
  if (way != kNoWay && cache.lines[way].modified) {
    uint8_t& watch = cache.lines[way].watch;
    if (watch > 0) NoteStoreInInvalidatedTags(line, --watch == 0);
    return time;
  }
  const bool trains = way == kNoWay
                          ? cache.settings.write_allocate
                          : std::exchange(cache.lines[way].prefetched, false);
  const Time done = WriteFirstLevel(cache, line, way, time);
  if (trains) Prefetch(cache, line, time);

  Core& core = *cores_[request_->core];
  if (core.stores.empty() || done == time) return done;
  const Time room = std::exchange(core.stores[core.oldest_store], done);
  if (++core.oldest_store == core.stores.size()) core.oldest_store = 0;
  return std::max(time, room);
}

// For a line that is missing, or not modified yet.
Time Hierarchy::WriteFirstLevel(Cache& cache, LineNumber line, Way way,
                                Time time) {
  if (way == kNoWay) {
    Count(cache, &CacheCounters::misses);
    if (used_cores_ > 1) ExplainMiss(cache, line);
  }
  const Snooped snooped = Snoop(Whole(cache, line), time, /*invalidate=*/true);
  Time done = snooped.done;
  if (way == kNoWay && cache.settings.write_allocate) {
    first_level_way_ = way = Fill(cache, line, done);
  }
  if (way != kNoWay) {
    Line& state = cache.lines[way];
    done = std::max(done, state.ready);
    if (cache.settings.write_policy == WritePolicy::kWriteBack) {
      state.modified = true;
      state.watch = snooped.has_invalidated_tags ? kWatchedStores : 0;
      return done;
    }
  }
  const Span stored = Within(cache, line, {request_->address, request_->bytes});
  return std::max(done, Write(cache.next, stored, snooped.done, false));
}

void Hierarchy::Prefetch(Cache& cache, LineNumber line, Time time) {
  cores_[request_->core]->prefetcher.Observe(line, [&](LineNumber wanted) {
    if (cache.tags.AddressOf(wanted + 1) >= kAddressSpace ||
        cache.tags.Find(wanted) != kNoWay) {
      return;
    }
    Count(cache, &CacheCounters::prefetches);
    const Time start = Snoop(Whole(cache, wanted), time, false).done;
    cache.lines[Fill(cache, wanted, start)].prefetched = true;
  });
}

// If the request would now be a plain hit. Its lines were in `ways`, but the
// prefetcher may have pushed them out again.
[[gnu::always_inline]] inline void Hierarchy::AddToFilter(
    Core& core, Cache* cache, std::array<Way, 2> ways) {
  const MemoryRequest& request = *request_;
  if (request.bytes > 1U << granule_shift_) return;
  const std::array ends = {request.address,
                           request.address + request.bytes - 1};
  L1HitFilter::Places stamps{};
  for (size_t i = 0; i < ends.size() && cache != nullptr; ++i) {
    const Way way = ways[i];
    if (way == kNoWay || cache->tags.LineIn(way) != cache->tags.LineOf(ends[i]))
      return;
    Line& state = cache->lines[way];
    const bool is_plain = request.kind == AccessKind::kStore
                              ? state.modified && state.watch == 0
                              : state.ready == Time() && !state.prefetched;
    if (!is_plain) return;
    state.filtered |= BitOf(request.kind);
    stamps[i] = static_cast<uint16_t>(core.first_stamp[cache->level] + way);
  }
  const uint64_t bias = L1HitFilter::Bias(request.kind, granule_shift_);
  const uint64_t last = ends[1] + bias;
  const uint64_t key = L1HitFilter::Key(ends[0] + bias, last, granule_shift_);
  // An access that crosses into a granule is soon followed by one inside it.
  const uint64_t inside = L1HitFilter::Key(last, last, granule_shift_);
  L1HitFilter& filter = core.hits.filter;
  filter.Add(key);
  filter.Add(inside);
  if (!needs_stamps_) return;
  filter.SetStamps(key, stamps);
  filter.SetStamps(inside, {stamps[1], stamps[1]});
}

void Hierarchy::DropFromFilter(Cache& cache, Way way) {
  L1HitFilter& filter = cores_[cache.first_core]->hits.filter;
  const Span line = Whole(cache, cache.tags.LineIn(way));
  for (unsigned kinds = std::exchange(cache.lines[way].filtered, 0); kinds != 0;
       kinds &= kinds - 1) {
    const auto kind = static_cast<AccessKind>(std::countr_zero(kinds));
    filter.Drop(line.address + L1HitFilter::Bias(kind, granule_shift_),
                line.bytes, granule_shift_);
  }
}

Time Hierarchy::Read(Cache* cache, Span span, Time time) {
  if (cache == nullptr) return bus_.Read(time, span.bytes, request_->factor);
  time += request_->factor.Grown(cache->latency);
  Time done = time;
  const LineNumber last = cache->tags.LineOf(span.address + span.bytes - 1);
  for (LineNumber line = cache->tags.LineOf(span.address); line <= last;
       ++line) {
    Count(*cache, &CacheCounters::accesses);
    Way way = cache->tags.Find(line);
    if (way == kNoWay) {
      Count(*cache, &CacheCounters::misses);
      way = Fill(*cache, line, time);
    }
    cache->tags.Touch(way, ++stamp_);
    done = std::max(done, cache->lines[way].ready);
  }
  return done;
}

Time Hierarchy::Write(Cache* cache, Span span, Time time, bool is_write_back) {
  if (cache == nullptr) return bus_.Write(time, span.bytes, request_->factor);
  time += request_->factor.Grown(cache->latency);
  Time done = time;
  const LineNumber last = cache->tags.LineOf(span.address + span.bytes - 1);
  for (LineNumber line = cache->tags.LineOf(span.address); line <= last;
       ++line) {
    const Span part = Within(*cache, line, span);
    Way way = cache->tags.Find(line);
    if (!is_write_back) {
      Count(*cache, &CacheCounters::accesses);
      if (way == kNoWay) Count(*cache, &CacheCounters::misses);
      if (way != kNoWay) cache->tags.Touch(way, ++stamp_);
    }
    if (way == kNoWay && cache->settings.write_allocate) {
      way = part.bytes == cache->tags.line_bytes()
                ? Allocate(*cache, line, time)
                : Fill(*cache, line, time);
      done = std::max(done, cache->lines[way].ready);
    }
    if (way != kNoWay &&
        cache->settings.write_policy == WritePolicy::kWriteBack) {
      cache->lines[way].modified = true;
    } else {
      done = std::max(done, Write(cache->next, part, time, is_write_back));
    }
  }
  return done;
}

// The read goes first, and the victim's write-back behind it.
[[gnu::always_inline]] inline Way Hierarchy::Fill(Cache& cache, LineNumber line,
                                                  Time time) {
  const Time ready = Read(cache.next, Whole(cache, line), time);
  const Way way = Allocate(cache, line, time);
  cache.lines[way].ready = ready;
  return way;
}

[[gnu::always_inline]] inline Way Hierarchy::Allocate(Cache& cache,
                                                      LineNumber line,
                                                      Time time) {
  if (!cache.is_warm) [[unlikely]]
    Warm(cache);
  const Way way = cache.tags.ChooseWay(line);
  if (!cache.tags.IsEmpty(way)) {
    if (cache.lines[way].modified) WriteBack(cache, way, time);
    if (cache.lines[way].filtered != 0) DropFromFilter(cache, way);
  }
  cache.tags.Put(way, line);
  cache.tags.Touch(way, ++stamp_);
  cache.lines[way] = {};
  return way;
}

void Hierarchy::WriteBack(Cache& cache, Way way, Time time) {
  Count(cache, &CacheCounters::write_backs);
  cache.lines[way].modified = false;
  Write(cache.next, Whole(cache, cache.tags.LineIn(way)), time, true);
}

}  // namespace rtshim
