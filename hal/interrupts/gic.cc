#include "hal/interrupts/gic.h"

#include <algorithm>
#include <utility>

namespace rtshim {

Gic::Gic(const std::vector<Route>& routes, int cores) : interfaces_(cores) {
  for (const Route& route : routes) lines_.push_back({.route = route});
}

InterruptState Gic::state(InterruptId id) const {
  using enum InterruptState;
  const Line& line = lines_[id];
  if (line.active) return line.pending ? kActiveAndPending : kActive;
  return line.pending ? kPending : kInactive;
}

bool Gic::Raise(InterruptId id) {
  if (std::exchange(lines_[id].pending, true)) return false;
  pending_.push_back(id);
  return true;
}

void Gic::Lower(InterruptId id) {
  if (lines_[id].route.trigger == Trigger::kLevel &&
      std::exchange(lines_[id].pending, false)) {
    std::erase(pending_, id);
  }
}

void Gic::ClearPending(InterruptId id) {
  if (lines_[id].route.trigger == Trigger::kEdge &&
      std::exchange(lines_[id].pending, false)) {
    std::erase(pending_, id);
  }
}

std::optional<InterruptId> Gic::Signalled(CoreId core) const {
  const Interface& interface = interfaces_[core];
  int to_beat = interface.mask;
  if (!interface.running.empty()) {
    to_beat = std::max(to_beat, interface.running.back().priority);
  }
  std::optional<InterruptId> best;
  for (const InterruptId id : pending_) {
    const Route& route = lines_[id].route;
    if (lines_[id].active || !route.enabled || !route.targets.Has(core)) {
      continue;
    }
    if (route.priority > to_beat ||
        (best && route.priority == to_beat && id < *best)) {
      best = id;
      to_beat = route.priority;
    }
  }
  return best;
}

std::optional<InterruptId> Gic::Acknowledge(CoreId core) {
  const std::optional<InterruptId> id = Signalled(core);
  if (!id) return id;
  ClearPending(*id);
  lines_[*id].active = true;
  interfaces_[core].running.push_back({*id, lines_[*id].route.priority});
  return id;
}

void Gic::EndOfInterrupt(CoreId core) {
  std::vector<Running>& running = interfaces_[core].running;
  lines_[running.back().id].active = false;
  running.pop_back();
}

}  // namespace rtshim
