#include "hal/resources/resource.h"

#include <algorithm>

namespace rtshim {
namespace {

int CountUnits(const ResourceSettings& settings, int cores) {
  if (settings.units) return *settings.units;
  if (settings.kind == ResourceKind::kCores) return cores;
  return settings.kind == ResourceKind::kMemory ? 1024 : 1;
}

int64_t Amount(const Resource::Claim& claim) {
  return claim.demand.is_zero() ? claim.work.size : claim.demand.picos();
}

}  // namespace

Resource::Resource(const ResourceSettings& settings, Surroundings& around,
                   Probe& probe)
    : settings_(settings),
      around_(around),
      random_(around.seed, "resource " + settings.name),
      units_(CountUnits(settings, around.cores)),
      served_(probe.count("served")),
      dropped_(probe.count("dropped")),
      queue_length_(probe.level("queue_length")),
      busy_(probe.level("utilisation", units())),
      wait_(probe.series("wait")),
      latency_(probe.series("latency")) {
  for (const int queue : settings.atomic_queues) atomic_[queue];
  if (settings.kind == ResourceKind::kCores) return;
  for (int unit = 0; unit < units(); ++unit) SetAttended(unit, true);
}

void Resource::Request(Claim claim) {
  claim.since = around_.now();
  if (settings_.decision_time.is_zero()) {
    Admit(std::move(claim));
    return;
  }
  around_.timeline.After(
      settings_.decision_time,
      [this, claim = std::move(claim)]() mutable { Admit(std::move(claim)); });
}

bool Resource::IsFull() const {
  return settings_.capacity && waiting() >= *settings_.capacity;
}

void Resource::Admit(Claim claim) {
  const auto atomic = atomic_.find(claim.work.queue);
  if (atomic == atomic_.end() || !atomic->second.taken) {
    Enqueue(std::move(claim), /*may_drop=*/true);
  } else if (IsFull()) {
    ++dropped_;
    claim.granted(kDropped);
  } else {
    queue_length_.Add(1);
    atomic->second.waiting.push_back(std::move(claim));
  }
}

void Resource::Enqueue(Claim claim, bool may_drop) {
  const bool push = settings_.mode == SchedulerMode::kPush;
  const int unit = push ? ChooseUnit() : idle_.empty() ? -1 : idle_.front();
  const bool at_once = unit >= 0 && units_[unit].attended &&
                       !units_[unit].serving && units_[unit].own.empty();
  if (!at_once && may_drop && IsFull()) {
    ++dropped_;
    claim.granted(kDropped);
    return;
  }
  if (const auto atomic = atomic_.find(claim.work.queue);
      atomic != atomic_.end()) {
    atomic->second.taken = true;
  }
  if (push) {
    units_[unit].given +=
        static_cast<double>(std::max<int64_t>(Amount(claim), 1));
  }
  if (at_once) {
    if (!push) idle_.pop_front();
    Grant(unit, claim);
  } else {
    Wait(push ? units_[unit].own : shared_, std::move(claim));
  }
}

int Resource::ChooseUnit() {
  switch (settings_.policy.value_or(PushPolicy::kStepping)) {
    case PushPolicy::kRandom:
      return static_cast<int>(random_.Below(units_.size()));
    case PushPolicy::kSizeAware:
      return static_cast<int>(
          std::ranges::min_element(units_, {}, &Unit::given) - units_.begin());
    default:
      return last_pushed_ = (last_pushed_ + 1) % units();
  }
}

void Resource::Wait(Queue& queue, Claim claim) {
  const int64_t order = ++sequence_;
  int64_t key = 0;
  if (settings_.discipline == Discipline::kLifo) key = -order;
  if (settings_.discipline == Discipline::kPriority) key = -claim.work.priority;
  if (settings_.discipline == Discipline::kShortestFirst) key = Amount(claim);
  queue.emplace_hint(queue.end(), std::pair(key, order), std::move(claim));
  queue_length_.Add(1);
}

void Resource::Grant(int unit, const Claim& claim) {
  units_[unit].serving = {claim.work.queue, claim.since};
  busy_.Add(1);
  wait_.AddSince(claim.since);
  claim.granted(unit);
}

void Resource::Feed(int unit) {
  if (!units_[unit].attended || units_[unit].serving) return;
  const bool push = settings_.mode == SchedulerMode::kPush;
  Queue& queue = push ? units_[unit].own : shared_;
  if (queue.empty()) {
    if (!push) idle_.push_back(unit);
    return;
  }
  const auto node = queue.extract(queue.begin());
  queue_length_.Add(-1);
  Grant(unit, node.mapped());
}

void Resource::Release(int unit) {
  const auto [queue, since] = *units_[unit].serving;
  ++served_;
  latency_.AddSince(since);
  // The token moves on first, so that its new holder competes for this unit.
  if (const auto found = atomic_.find(queue); found != atomic_.end()) {
    AtomicQueue& atomic = found->second;
    atomic.taken = !atomic.waiting.empty();
    if (atomic.taken) {
      Claim next = std::move(atomic.waiting.front());
      atomic.waiting.pop_front();
      queue_length_.Add(-1);
      Enqueue(std::move(next), /*may_drop=*/false);
    }
  }
  units_[unit].serving.reset();
  busy_.Add(-1);
  Feed(unit);
}

void Resource::SetAttended(int unit, bool attended) {
  if (std::exchange(units_[unit].attended, attended) == attended) return;
  if (attended) {
    Feed(unit);
  } else {
    std::erase(idle_, unit);
  }
}

}  // namespace rtshim
