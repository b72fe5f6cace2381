// The state of a generic interrupt controller, after ARM's GICv2.
//
// The distributor keeps each interrupt inactive, pending, active, or active and
// pending. It offers a pending interrupt that is enabled to the interface of
// every core in its target set. An interface signals the most urgent of those
// that beat both its priority mask and the interrupt that it is running; equal
// priorities go by number. Delivery is 1-of-N: the first core to acknowledge
// makes the interrupt active, and the others no longer see it.
//
// An edge that finds its interrupt pending is lost. A level is pending for as
// long as it is high.
//
// There is no time here, and higher priorities are the more urgent.

#ifndef RTSHIM_HAL_INTERRUPTS_GIC_H_
#define RTSHIM_HAL_INTERRUPTS_GIC_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "hal/core/core.h"
#include "hal/core/core_set.h"
#include "target/hardware_settings.h"

namespace rtshim {

using InterruptId = int;

enum class InterruptState : uint8_t {
  kInactive,
  kPending,
  kActive,
  kActiveAndPending,
};

class Gic {
 public:
  struct Route {
    int priority = kDefaultInterruptPriority;
    CoreSet targets;
    Trigger trigger = Trigger::kEdge;
    bool enabled = true;
  };

  Gic(const std::vector<Route>& routes, int cores);

  // The distributor.

  int size() const { return static_cast<int>(lines_.size()); }
  Route& route(InterruptId id) { return lines_[id].route; }
  InterruptState state(InterruptId id) const;
  // False if the interrupt was pending already.
  bool Raise(InterruptId id);
  // Only a level can be lowered.
  void Lower(InterruptId id);
  void ClearPending(InterruptId id);
  // In no particular order.
  const std::vector<InterruptId>& pending() const { return pending_; }

  // The cores' interfaces.

  int& priority_mask(CoreId core) { return interfaces_[core].mask; }
  std::optional<InterruptId> Signalled(CoreId core) const;
  // Takes the interrupt that is signalled, if any.
  std::optional<InterruptId> Acknowledge(CoreId core);
  // Completes the one that `core` acknowledged last.
  void EndOfInterrupt(CoreId core);

 private:
  struct Line {
    Route route;
    bool pending = false;
    bool active = false;
  };
  struct Running {
    InterruptId id;
    int priority;
  };
  struct Interface {
    int mask = 0;
    std::vector<Running> running;
  };

  std::vector<Line> lines_;
  std::vector<Interface> interfaces_;
  std::vector<InterruptId> pending_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_INTERRUPTS_GIC_H_
