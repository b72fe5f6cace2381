// Multi-core out-of-order commit (MOOC): tasks run ahead in any order, and
// their accesses reach the caches as if all cores had run in lock step.
//
// Each task has its own list, timed in its own subcycles, so a list waits while
// its task is preempted and follows it to another core. Commit() merges the
// lists of the running tasks by time, and on a tie by core. A stall moves all
// that its task does later. It stops where the OS model may change what runs:
// at the caller's limit, or when a task has paid for all that it ran ahead.
//
// A plain hit (l1_hit_filter.h) affects no other core, so hits need no merging.
// Each core runs through them to its next other access, and only those are
// merged. That is a guess: another core may yet take a line away at an earlier
// time. Then the hits after that instant are taken back and done again. A core
// guesses less far while that keeps happening.

#ifndef RTSHIM_HAL_CACHE_COMMITTER_H_
#define RTSHIM_HAL_CACHE_COMMITTER_H_

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/time.h"
#include "hal/cache/access_list.h"
#include "hal/cache/hierarchy.h"
#include "target/target.h"

namespace rtshim {

class Committer {
 public:
  // Gives a window that contains the address.
  using Translator = std::function<AddressWindow(uint64_t address)>;

  // A running task whose list is not empty.
  struct Lane {
    int core = 0;
    AccessList* list = nullptr;
    Time paid_at;  // When it will have paid. Commit() adds the stalls.
  };

  // The bytes that a range moves in one step.
  static constexpr uint64_t kRangeStep = 64;

  // Lists count subcycles of `clock`.
  Committer(const Target& target, Frequency clock, Translator translator);
  Committer(const Committer&) = delete;
  Committer& operator=(const Committer&) = delete;

  // Returns its number, which is zero for the first.
  uint32_t AddSite(const Site& site);
  // The translator would now answer differently.
  void ForgetWindows();

  // Commits what comes before `limit` and before any lane has paid. `lanes` are
  // in the order of their cores.
  void Commit(std::span<Lane> lanes, Time limit);

  // Brings the functions' accounts up to date.
  void CountAccesses();
  const Hierarchy& hierarchy() const { return hierarchy_; }

 private:
  // A site with what a plain hit needs of it, in words that take the host no
  // instruction of their own to load. Its number is its offset in `sites_`.
  struct alignas(32) QuickSite {
    uint64_t begin = 0;
    // Zero if it has no window, or cannot be in the hit filter.
    uint64_t size = 0;
    uint64_t biased_first = 0;  // Of an access at `begin`, on the target.
    uint64_t biased_last = 0;
    int64_t weight = 0;
    int64_t runs = 0;
    Site full;
  };

  struct OldStamps {
    L1HitFilter::Places places;
    std::array<Stamp, 2> values;
  };

  // A core's progress through its lane.
  struct Cursor {
    Lane* lane = nullptr;  // Only during Commit().
    Hierarchy::HitPath* hits = nullptr;
    const Access* next = nullptr;
    const Access* end = nullptr;
    const Access* guessed = nullptr;  // The hits from here to `next`.
    Time turn;                        // That of `next` in the merge.
    int64_t accesses = 0;
    size_t reach = 0;
    std::vector<OldStamps> old_stamps;  // One for each guessed hit.
  };

  Time TimeOf(const Lane& lane, int64_t subcycle) const;
  int64_t SubcyclesBefore(const Lane& lane, Time horizon) const;
  void Advance(Cursor& cursor, Time horizon);
  template <bool kStamps, bool kTimed, bool kGuess>
  int64_t RunHits(Cursor& cursor, const Access* end, int64_t subcycle_limit);
  void TakeBack(Cursor& cursor);
  void Perform(Cursor& cursor);
  uint64_t Translate(uint32_t site, uint64_t address);
  static QuickSite& SiteAt(QuickSite* sites, uint32_t number) {
    return *reinterpret_cast<QuickSite*>(reinterpret_cast<char*>(sites) +
                                         number);
  }
  QuickSite& SiteAt(uint32_t number) { return SiteAt(sites_.data(), number); }

  const Frequency clock_;
  const double subcycles_per_pico_;
  const Translator translator_;
  Hierarchy hierarchy_;
  std::vector<QuickSite> sites_;
  std::vector<uint32_t> sites_with_windows_;  // But for the fixed ones.
  std::vector<Cursor> cursors_;               // By core.
  bool guessing_ = false;
  const Cursor* acting_ = nullptr;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_COMMITTER_H_
