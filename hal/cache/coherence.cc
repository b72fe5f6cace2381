// MSI between the caches of different cores, and what it tells of sharing.

#include <algorithm>

#include "hal/cache/hierarchy.h"

namespace rtshim {
namespace {

constexpr size_t kMostFalselySharedLines = 1 << 14;
constexpr uint64_t kAllBytes = ~uint64_t{0};

}  // namespace

// Inner levels go first, so that a modified line is handed outwards until it is
// on the requester's way.
Hierarchy::Snooped Hierarchy::SnoopOthers(Span span, Time time,
                                          bool invalidate) {
  Snooped result{.done = time};
  for (const CacheLevel level : {kL1d, kL2, kL3}) {
    for (Cache* cache : warm_[level]) {
      if (cache->Serves(request_->core)) continue;
      const LineNumber last = cache->tags.LineOf(span.address + span.bytes - 1);
      for (LineNumber line = cache->tags.LineOf(span.address); line <= last;
           ++line) {
        const Way way = cache->tags.FindValidOrInvalidated(line);
        if (way == kNoWay) continue;
        if (!cache->tags.IsEmpty(way) &&
            SnoopLine(*cache, way, time, invalidate)) {
          result.done = time + request_->factor.Grown(snoop_latency_);
        }
        if (level != kL1d || !invalidate) continue;
        uint64_t& written = cache->invalidated_tags[way].written;
        written |= BytesOfRequest(*cache, line);
        result.has_invalidated_tags |= written != kAllBytes;
      }
    }
  }
  return result;
}

// Returns whether the line had to change.
bool Hierarchy::SnoopLine(Cache& cache, Way way, Time time, bool invalidate) {
  const bool modified = cache.lines[way].modified;
  if (!modified && !invalidate) return false;
  if (cache.level == kL1d) {
    on_snoop_(cache.first_core);
    const LineNumber line = cache.tags.LineIn(way);
    DropFromFilter(cache, way);
    const Span span = Within(cache, line, {request_->address, request_->bytes});
    cache.invalidated_tags[way] = {
        .writer = {span.address, request_->function}};
  }
  if (modified) WriteBack(cache, way, time);
  if (invalidate) {
    Count(cache, &CacheCounters::invalidations);
    cache.tags.InvalidateKeepingTag(way);
  }
  return true;
}

// Of a store to a line that is modified already. Stores that will not be noted
// may go anywhere.
void Hierarchy::NoteStoreInInvalidatedTags(LineNumber line,
                                           bool for_the_last_time) {
  for (Cache* cache : warm_[kL1d]) {
    const Way way = cache->tags.FindInvalidated(line);
    if (way == kNoWay) continue;
    cache->invalidated_tags[way].written |=
        for_the_last_time ? kAllBytes : BytesOfRequest(*cache, line);
  }
}

uint64_t Hierarchy::BytesOfRequest(const Cache& cache, LineNumber line) const {
  const Span span = Within(cache, line, {request_->address, request_->bytes});
  const uint64_t offset = span.address - cache.tags.AddressOf(line);
  const uint64_t first = offset * 64 / cache.tags.line_bytes();
  const uint64_t last =
      (((offset + span.bytes) * 64) - 1) / cache.tags.line_bytes();
  return (kAllBytes << first) & (kAllBytes >> (63 - last));
}

void Hierarchy::ExplainMiss(const Cache& cache, LineNumber line) {
  const Way way = cache.tags.FindInvalidated(line);
  if (way == kNoWay) return;
  ++sharing_misses_;
  const InvalidatedTag& tag = cache.invalidated_tags[way];
  if ((tag.written & BytesOfRequest(cache, line)) != 0) return;
  ++false_sharing_misses_;
  const uint64_t address = cache.tags.AddressOf(line);
  auto found = false_sharing_.find(address);
  if (found == false_sharing_.end()) {
    if (false_sharing_.size() == kMostFalselySharedLines) return;
    const FalseSharing::Side victim = {std::max(request_->address, address),
                                       request_->function};
    found = false_sharing_.insert({address, {0, tag.writer, victim}}).first;
  }
  ++found->second.misses;
}

}  // namespace rtshim
