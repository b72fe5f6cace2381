
#include "shim/simulation/idle.h"

#include <signal.h>

#include <algorithm>
#include <cstdint>

#include "osmodel/signals/signal_calls.h"
#include "shim/simulation/diagnosis.h"

namespace rtshim {
namespace {

// A parent and its forked child each have their own virtual time, yet programs
// order them with sleeps: "the child is ready after a second". So just after a
// fork, idle time passes in both at a fixed multiple of real time.
constexpr int64_t kFamilySpeedUp = 20;
constexpr Duration kFamilyWindow = Duration::Seconds(12);

constexpr Duration kQuietWait = Duration::Seconds(2);

// Lets idle time pass up to `next`, at most `speed_up` times as fast as real
// time. Returns false if something happened on the host before that.
bool HoldBack(Simulation& simulation, Time next, Duration longest,
              int64_t speed_up) {
  Kernel& kernel = simulation.kernel();
  const int64_t start_ns = host::MonotonicNanos();
  if (!simulation.host_waits().Sleep(
          std::min((next - kernel.now()) / speed_up, longest))) {
    return true;
  }
  // A quick answer takes no virtual time, which keeps most runs repeatable.
  const Duration waited = Duration::Nanos(host::MonotonicNanos() - start_ns);
  if (waited > Duration::Millis(20)) {
    simulation.messages().MarkUnrepeatable(
        "input came from outside while timers were running");
    kernel.events().AdvanceTo(std::min(kernel.now() + waited * speed_up, next));
  }
  return false;
}

void PassIdleTime(Simulation& simulation) {
  Kernel& kernel = simulation.kernel();
  HostWaits& waits = simulation.host_waits();
  if (kernel.now() >= kernel.limit()) simulation.End({Ending::Cause::kUntil});
  if (kernel.scheduler().busy_cores() > 0) {
    simulation.Fail(
        "virtual time has run out after 106 days; end the run with --until");
  }
  const bool in_vain =
      simulation.platform() != nullptr && simulation.platform()->RunsInVain();
  if (!in_vain && kernel.WaitAtGate(kernel.events().next())) return;
  if (in_vain || kernel.events().next().is_never()) {
    const bool external = waits.OutsideCouldEndWait();
    if (!external &&
        !SignalCouldWakeThread(simulation.process(), waits.HasRelatives())) {
      Diagnosis(simulation).EndInDeadlock();
    }
    if (kernel.limit().is_never()) {
      if (waits.Sleep(kQuietWait)) return;
      if (!waits.has_external_waits() && !waits.HasRelatives()) {
        Diagnosis(simulation).ExplainWaitForSignal();
      }
      waits.Sleep(Duration::Infinite());
      return;
    }
  }
  if (kernel.WaitAtGate(kernel.events().next())) return;
  if (waits.has_external_waits() || waits.ever_had_relatives()) {
    const Time next = std::min(kernel.events().next(), kernel.limit());
    const Duration window = waits.forked_at() + kFamilyWindow - kernel.now();
    if (const Duration hold = waits.HoldLeft(); !hold.is_zero()) {
      if (!HoldBack(simulation, next, hold, 1)) return;
    } else if (window > Duration() && waits.HasRelatives()) {
      if (!HoldBack(simulation, next, window / kFamilySpeedUp,
                    kFamilySpeedUp)) {
        return;
      }
    }
  }
  kernel.Idle();
}

}  // namespace

void Idle(Simulation& simulation) {
  const Time before = simulation.kernel().now();
  PassIdleTime(simulation);
  simulation.AddIdleTime(simulation.kernel().now() - before);
}

}  // namespace rtshim
