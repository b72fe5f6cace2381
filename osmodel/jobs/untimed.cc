#include "osmodel/jobs/untimed.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace rtshim {
namespace {

constexpr size_t kMostRecent = 64;
constexpr size_t kMostCausesOfDoubt = 4;
constexpr size_t kMostLocks = 1 << 16;

// Keeps the latest sighting of each doubt.
void Keep(auto& sightings, const auto& sighting) {
  const auto same =
      std::ranges::find(sightings, sighting.cause.doubt,
                        [](const auto& other) { return other.cause.doubt; });
  if (same == sightings.end()) {
    sightings.push_back(sighting);
  } else {
    *same = sighting;
  }
}

bool NeedsCore(Doubt doubt) {
  return doubt != Doubt::kDiskIo && doubt != Doubt::kNetworkIo;
}

// Whether `other` may run while `task` is ready.
bool IsAsUrgent(const Task& other, const Task& task) {
  const Rank a = other.policy->rank();
  const Rank b = task.policy->rank();
  return a.band == b.band ? a.band != Rank::Band::kFixed || a.key <= b.key
                          : a.band < b.band;
}

}  // namespace

Untimed::Record& Untimed::RecordOf(const Task& task) {
  if (task.id >= std::ssize(records_)) records_.resize(task.id + 1);
  return records_[task.id];
}

void Untimed::Note(const Task& task, const Cause& cause) {
  const Sighting sighting{cause, ++notes_};
  Record& record = RecordOf(task);
  Keep(record.own, sighting);
  if (cause.task != &task) return;
  if (task.locks_held > 0) Keep(record.under_lock, sighting);
  std::erase_if(recent_, [&](const Sighting& other) {
    return other.cause.task == &task && other.cause.doubt == cause.doubt;
  });
  if (recent_.size() == kMostRecent) {
    Keep(forgotten_, recent_.front());
    recent_.erase(recent_.begin());
  }
  recent_.push_back(sighting);
}

void Untimed::NoteHostTime(Task& task, Duration total) {
  task.statistics.host_time += total - std::exchange(host_time_, total);
}

void Untimed::LockTaken(const Task& task, WaitKey lock, uint64_t since) {
  const auto found = locks_.find(lock);
  if (found == locks_.end()) return;
  for (const Sighting& sighting : found->second) {
    if (sighting.number > since && sighting.cause.task != &task)
      Note(task, sighting.cause);
  }
}

void Untimed::LockReleased(const Task& task, WaitKey lock) {
  Record& record = RecordOf(task);
  if (record.under_lock.empty()) return;
  if (locks_.size() == kMostLocks) locks_.clear();
  for (const Sighting& sighting : record.under_lock)
    Keep(locks_[lock], sighting);
  if (task.locks_held == 0) record.under_lock.clear();
}

// Not if the cores of `task` suffice for all that are as urgent.
bool Untimed::CanTakeCore(const Task& other, const Task& task) const {
  const Scheduler& scheduler = dispatcher_.scheduler();
  const CoreSet& cores = scheduler.CoresFor(task);
  const auto competes = [&](const Task& rival) {
    bool shares = false;
    scheduler.CoresFor(rival).ForEach(
        [&](CoreId core) { shares |= cores.Has(core); });
    return shares && IsAsUrgent(rival, task);
  };
  if (!competes(other)) return false;
  int spare = -2;
  cores.ForEach([&](CoreId) { ++spare; });
  for (const Task* rival : dispatcher_.tasks()) {
    const bool rests = rival->state == TaskState::kExited ||
                       (rival->state == TaskState::kBlocked &&
                        rival->wait.kind == WaitKind::kJoin);
    if (rival != &task && rival != &other && !rests && competes(*rival) &&
        --spare < 0)
      break;
  }
  return spare < 0;
}

DoubtSet Untimed::Gather(uint64_t since, const Task& task,
                         bool waited_for_others) {
  Record& record = RecordOf(task);
  DoubtSet doubts;
  const auto add = [&](const Sighting& sighting) {
    if (sighting.number <= since) return;
    const Cause& cause = sighting.cause;
    doubts.Add(cause.doubt);
    if (std::ranges::count(record.causes, cause) == 0 &&
        std::cmp_less(
            std::ranges::count(record.causes, cause.doubt, &Cause::doubt),
            kMostCausesOfDoubt)) {
      record.causes.push_back(cause);
    }
  };
  std::ranges::for_each(record.own, add);
  std::ranges::for_each(forgotten_, add);
  for (const Sighting& sighting : recent_) {
    const Cause& cause = sighting.cause;
    if (sighting.number > since && !doubts.Has(cause.doubt) &&
        (waited_for_others ||
         (NeedsCore(cause.doubt) && CanTakeCore(*cause.task, task)))) {
      add(sighting);
    }
  }
  return doubts;
}

std::span<const Untimed::Cause> Untimed::CausesOf(const Task& task) const {
  if (task.id >= std::ssize(records_)) return {};
  return records_[task.id].causes;
}

}  // namespace rtshim
