#include "osmodel/jobs/loops.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>

namespace rtshim {
namespace {

constexpr size_t kMostLoops = 12;

// Of two pauses the longer paces the thread, and otherwise the outer loop.
bool IsBetter(const Loop& a, const Loop& b) {
  if (a.evidence() != b.evidence()) return a.evidence() > b.evidence();
  if (a.evidence() == Evidence::kPauses) {
    if (a.aim.is_blind() != b.aim.is_blind()) return b.aim.is_blind();
    if (a.aim.length != b.aim.length) return a.aim.length > b.aim.length;
  }
  return a.first_wait < b.first_wait;
}

// The thread has not been back to `earlier` since it came to `later`.
bool HasLeft(const Loop& earlier, const Loop& later) {
  return earlier.last_wait < later.first_wait;
}

}  // namespace

Loop& Loops::At(PlaceId id) {
  if (Loop* known = Find(id)) return *known;
  if (loops_.size() == kMostLoops) {
    loops_.erase(std::ranges::min_element(loops_, {}, [this](const Loop& loop) {
      return std::tuple(&loop == adopted_, loop.is_periodic(), loop.last_wait);
    }));
  }
  Loop& loop = loops_.emplace_back();
  loop.id = id;
  loop.first_wait = loop.last_wait = ++waits_;
  return loop;
}

void Loops::Adopt(Loop& loop) {
  adopted_ = &loop;
  loop.streak = 0;
  for (Loop& other : loops_) {
    if (&other == &loop || !IsBetter(loop, other)) continue;
    other.held.clear();
    other.streak = 0;
  }
}

Loop* Loops::WeighAll(Loop& loop) {
  if (&loop == adopted_ && loop.evidence() == Evidence::kNone)
    adopted_ = nullptr;
  if (&loop == adopted_) {
    Adopt(loop);
  } else if (loop.evidence() == Evidence::kNone) {
    // Aims may yet prove a period.
    if (loop.aim.is_blind() || loop.held.size() > kRoundsOfProof)
      loop.held.clear();
  } else if (adopted_ == nullptr
                 ? loop.is_periodic()
                 : IsBetter(loop, *adopted_) &&
                       (loop.is_periodic() || loop.rounds > 1)) {
    Adopt(loop);
  } else if (loop.held.size() >= kRoundsOfProof) {
    if (adopted_ == nullptr) {
      Adopt(*Best(/*in_the_end=*/true));
    } else if (!adopted_->is_periodic() ||
               adopted_->evidence() == loop.evidence()) {
      Adopt(loop);
    }
    if (adopted_ != &loop && !loop.held.empty())
      loop.held.erase(loop.held.begin());
  }
  return adopted_;
}

Loop* Loops::Best(bool in_the_end) {
  // Two rounds tell a loop from a gate that a thread passes at its start and
  // end.
  const auto standing = [&](const Loop& loop) {
    return in_the_end ? std::min<int64_t>(loop.rounds, 2) : 0;
  };
  Loop* best = nullptr;
  for (Loop& loop : loops_) {
    if (loop.evidence() == Evidence::kNone) continue;
    if (best == nullptr || standing(loop) > standing(*best)) {
      best = &loop;
    } else if (standing(loop) == standing(*best)) {
      const bool succeeds = HasLeft(*best, loop) && !best->is_periodic() &&
                            (in_the_end ? loop.rounds > best->rounds
                                        : !best->exact || loop.rounds > 0);
      if (succeeds || IsBetter(loop, *best)) best = &loop;
    }
  }
  return best;
}

Loop* Loops::Conclude() {
  if (adopted_ == nullptr) adopted_ = Best(/*in_the_end=*/true);
  return adopted_;
}

}  // namespace rtshim
