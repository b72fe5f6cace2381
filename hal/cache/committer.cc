#include "hal/cache/committer.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace rtshim {
namespace {

constexpr size_t kLeastReach = 8;
constexpr size_t kMostReach = 2048;
constexpr Duration kInstant = Duration::Picos(1);
constexpr int64_t kAllSubcycles = std::numeric_limits<int32_t>::max();
constexpr uint64_t kBytesPerRangeAccess = 16;

}  // namespace

Committer::Committer(const Target& target, Frequency clock,
                     Translator translator)
    : clock_(clock),
      subcycles_per_pico_(static_cast<double>(clock_.hertz()) / 1e12),
      translator_(std::move(translator)),
      hierarchy_(target),
      cursors_(target.cpu.cores) {
  hierarchy_.OnSnoop([this](int core) { TakeBack(cursors_[core]); });
}

uint32_t Committer::AddSite(const Site& site) {
  sites_.push_back({.weight = site.weight, .full = site});
  return static_cast<uint32_t>((sites_.size() - 1) * sizeof(QuickSite));
}

void Committer::ForgetWindows() {
  for (const uint32_t site : sites_with_windows_) {
    SiteAt(site).full.window = {};
    SiteAt(site).size = 0;
  }
  sites_with_windows_.clear();
}

uint64_t Committer::Translate(uint32_t site, uint64_t address) {
  QuickSite& quick = SiteAt(site);
  Site& full = quick.full;
  AddressWindow& window = full.window;
  if (!full.is_fixed && !window.Contains(address)) {
    if (window.size == 0) sites_with_windows_.push_back(site);
    window = translator_(address);
    quick.size = 0;
  }
  const int shift = hierarchy_.granule_shift();
  if (quick.size == 0 && full.form == SiteForm::kSingle &&
      full.bytes <= 1 << shift) {
    quick.begin = window.begin;
    quick.size = window.size;
    quick.biased_first = window.target + L1HitFilter::Bias(full.kind, shift);
    quick.biased_last = quick.biased_first + full.bytes - 1;
  }
  return window.target + (address - window.begin);
}

void Committer::CountAccesses() {
  for (QuickSite& site : sites_) {
    site.full.function->caches[kL1d].accesses +=
        std::exchange(site.runs, 0) * site.weight;
  }
}

// A task's last access comes before whatever it does when it has paid.
Time Committer::TimeOf(const Lane& lane, int64_t subcycle) const {
  uint32_t carry = lane.list->carry;
  const Duration left =
      lane.list->length -
      lane.list->factor.Grown(clock_.ToDuration(Cycles{subcycle}, carry));
  return lane.paid_at - std::max(left, kInstant);
}

// All subcycles below the result are before `horizon`, and a few more may be.
int64_t Committer::SubcyclesBefore(const Lane& lane, Time horizon) const {
  if (lane.paid_at <= horizon) return kAllSubcycles;
  const Duration span = lane.list->factor.WorkWithin(lane.list->length -
                                                     (lane.paid_at - horizon));
  return static_cast<int64_t>(static_cast<double>(span.picos()) *
                              subcycles_per_pico_) -
         1;
}

// The loop that nearly all accesses go through. Returns their latest subcycle.
template <bool kStamps, bool kTimed, bool kGuess>
int64_t Committer::RunHits(Cursor& cursor, const Access* end,
                           int64_t subcycle_limit) {
  const int shift = hierarchy_.granule_shift();
  const L1HitFilter& filter = cursor.hits->filter;
  Stamp* const stamps = cursor.hits->stamps.data();
  QuickSite* const sites = sites_.data();
  OldStamps* old = cursor.old_stamps.data();
  const uint32_t first_subcycle = cursor.lane->list->first_subcycle;
  const Access* next = cursor.next;
  Stamp stamp = hierarchy_.last_stamp();
  int64_t accesses = 0;
  int32_t latest = 0;
#pragma clang loop unroll_count(2)
  for (; next != end; ++next) {
    QuickSite& site = SiteAt(sites, next->site);
    const uint64_t offset = next->address - site.begin;
    if (offset >= site.size) break;
    const uint64_t key = L1HitFilter::Key(site.biased_first + offset,
                                          site.biased_last + offset, shift);
    if (!filter.Has(key)) break;
    if constexpr (kTimed) {
      const auto subcycle =
          static_cast<int32_t>(next->subcycle - first_subcycle);
      if (subcycle >= subcycle_limit) break;
      if constexpr (kGuess) latest = std::max(latest, subcycle);
    }
    if constexpr (kStamps) {
      const L1HitFilter::Places places = filter.StampsOf(key);
      if constexpr (kGuess)
        *old++ = {places, {stamps[places[0]], stamps[places[1]]}};
      stamps[places[0]] = ++stamp;
      stamps[places[1]] = ++stamp;
    }
    ++site.runs;
    accesses += site.weight;
  }
  hierarchy_.last_stamp() = stamp;
  cursor.next = next;
  cursor.accesses += accesses;
  return latest;
}

// Runs through the hits before `horizon`, and finds the turn of what follows.
[[gnu::always_inline]] inline void Committer::Advance(Cursor& cursor,
                                                      Time horizon) {
  const Lane& lane = *cursor.lane;
  const int64_t limit = SubcyclesBefore(lane, horizon);
  const bool stamps = hierarchy_.needs_stamps();
  cursor.guessed = cursor.next;
  int64_t latest = 0;
  if (limit <= 0) {
    // Nothing is surely due.
  } else if (guessing_) {
    const Access* end =
        cursor.next + std::min<size_t>(cursor.end - cursor.next, cursor.reach);
    latest = stamps ? RunHits<true, true, true>(cursor, end, limit)
                    : RunHits<false, true, true>(cursor, end, limit);
    if (cursor.next == end)
      cursor.reach = std::min(2 * cursor.reach, kMostReach);
  } else if (limit == kAllSubcycles) {
    stamps ? RunHits<true, false, false>(cursor, cursor.end, limit)
           : RunHits<false, false, false>(cursor, cursor.end, limit);
  } else {
    stamps ? RunHits<true, true, false>(cursor, cursor.end, limit)
           : RunHits<false, true, false>(cursor, cursor.end, limit);
  }
  cursor.turn =
      cursor.next == cursor.end
          ? Time::Never()
          : TimeOf(lane, std::max(latest, lane.list->SubcycleOf(*cursor.next)));
}

// Undoes the hits that come after the access being performed.
void Committer::TakeBack(Cursor& cursor) {
  if (cursor.lane == nullptr) return;
  const Lane& lane = *cursor.lane;
  const std::pair now(acting_->turn, acting_->lane->core);
  const auto time_of = [&](const Access& access) {
    return TimeOf(lane, lane.list->SubcycleOf(access));
  };
  const int64_t surely = SubcyclesBefore(lane, now.first);
  const Access* const first =
      std::find_if(cursor.guessed, cursor.next, [&](const Access& access) {
        return lane.list->SubcycleOf(access) >= surely &&
               std::pair(time_of(access), lane.core) > now;
      });
  if (first == cursor.next) return;
  while (cursor.next != first) {
    QuickSite& site = SiteAt((--cursor.next)->site);
    --site.runs;
    cursor.accesses -= site.weight;
    if (!hierarchy_.needs_stamps()) continue;
    const OldStamps& old = cursor.old_stamps[cursor.next - cursor.guessed];
    for (const int i : {0, 1})
      cursor.hits->stamps[old.places[i]] = old.values[i];
  }
  cursor.turn = time_of(*first);
  cursor.reach =
      std::clamp<size_t>(first - cursor.guessed, kLeastReach, kMostReach);
}

// Takes the next access, or one step of a range, through the caches.
[[gnu::always_inline]] inline void Committer::Perform(Cursor& cursor) {
  Lane& lane = *cursor.lane;
  AccessList& list = *lane.list;
  const Access& access = *cursor.next;
  const Site& site = SiteAt(access.site).full;
  if (site.form == SiteForm::kLength ||
      (site.form == SiteForm::kRange && list.range_bytes == 0)) {
    // A call with an impossible length is about to fail or to crash.
    const bool counts =
        site.form == SiteForm::kLength && access.address < kAddressSpace;
    list.range_bytes = counts ? access.address : 0;
    ++cursor.next;
    return;
  }
  MemoryRequest request = {
      .core = lane.core,
      .kind = site.kind,
      .address = Translate(access.site, access.address + list.range_done),
      .bytes = site.bytes,
      .time = guessing_ ? TimeOf(lane, list.SubcycleOf(access)) : cursor.turn,
      .thread = list.account,
      .function = site.function,
      .factor = list.factor};
  if (site.form == SiteForm::kRange) {
    request.bytes = static_cast<uint32_t>(
        std::min(list.range_bytes - list.range_done,
                 kRangeStep - (request.address % kRangeStep)));
    const auto accesses = static_cast<int64_t>(
        (request.bytes + kBytesPerRangeAccess - 1) / kBytesPerRangeAccess);
    cursor.accesses += accesses;
    site.function->caches[kL1d].accesses += accesses;
    list.range_done += request.bytes;
    if (list.range_done == list.range_bytes) list.range_done = 0;
  } else {
    ++SiteAt(access.site).runs;
    cursor.accesses += site.weight;
  }
  if (list.range_done == 0) ++cursor.next;
  acting_ = &cursor;
  lane.paid_at += hierarchy_.Access(request);
}

void Committer::Commit(std::span<Lane> lanes, Time limit) {
  guessing_ = lanes.size() > 1;
  const auto horizon = [&] {
    Time earliest = limit;
    for (const Lane& lane : lanes) earliest = std::min(earliest, lane.paid_at);
    return earliest;
  };
  Time until = horizon();
  for (Lane& lane : lanes) {
    Cursor& cursor = cursors_[lane.core];
    if (cursor.hits == nullptr) {
      cursor.hits = &hierarchy_.hit_path(lane.core);
      cursor.reach = kMostReach;
      cursor.old_stamps.resize(hierarchy_.needs_stamps() ? kMostReach : 0);
    }
    cursor.lane = &lane;
    cursor.next = lane.list->pending.data();
    cursor.end = cursor.next + lane.list->pending.size();
    Advance(cursor, until);
  }
  while (!lanes.empty()) {
    Cursor* first = &cursors_[lanes.front().core];
    for (const Lane& lane : lanes.subspan(1)) {
      Cursor* other = &cursors_[lane.core];
      first = other->turn < first->turn ? other : first;
    }
    if (first->turn >= until) break;
    Perform(*first);
    until = horizon();
    Advance(*first, until);
  }
  for (const Lane& lane : lanes) {
    Cursor& cursor = cursors_[lane.core];
    lane.list->pending = {cursor.next, cursor.end};
    lane.list->account->caches[kL1d].accesses += cursor.accesses;
    hierarchy_.CountDataAccesses(lane.core, std::exchange(cursor.accesses, 0));
    cursor.lane = nullptr;
  }
}

}  // namespace rtshim
