#include "shim/simulation/idle.h"

#include <signal.h>

#include <algorithm>
#include <cstdint>

#include "shim/native/host/host.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/diagnosis.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/hardware.h"
#include "shim/simulation/process.h"

namespace rtshim {
namespace {

// A parent and its forked child each have their own virtual time, yet programs
// order them with sleeps: "the child is ready after a second". So just after a
// fork, idle time passes in both at a fixed multiple of real time.
constexpr int64_t kFamilySpeedUp = 20;
constexpr Duration kFamilyWindow = Duration::Seconds(12);

constexpr Duration kQuietWait = Duration::Seconds(2);

// Whether a signal from outside could set a thread going again.
bool WaitsForSignal(Process& process) {
  const bool has_handler =
      std::ranges::any_of(
          std::initializer_list<int>{SIGINT, SIGTERM, SIGHUP},
          [&](int n) { return IsCaught(process.actions[n]); }) ||
      (process.outside.HasRelatives() &&
       std::ranges::any_of(process.actions, IsCaught));
  return std::ranges::any_of(process.threads, [&](const Thread& thread) {
    if (thread.state != TaskState::kBlocked) return false;
    const WaitKind kind = thread.wait.kind;
    // A handler may post a semaphore or write to a pipe, and not much else.
    return kind == WaitKind::kSignal || kind == WaitKind::kSleep ||
           (has_handler &&
            (kind == WaitKind::kSemaphore || kind == WaitKind::kInputOutput));
  });
}

// Lets idle time pass up to `next`, at most `speed_up` times as fast as real
// time. Returns false if something happened on the host before that.
bool HoldBack(Process& process, Time next, Duration patience,
              int64_t speed_up) {
  Kernel& kernel = process.kernel;
  const int64_t start_ns = host::MonotonicNanos();
  if (!process.outside.Sleep(
          std::min((next - kernel.now()) / speed_up, patience))) {
    return true;
  }
  // A quick answer takes no virtual time, which keeps most runs repeatable.
  const Duration waited = Duration::Nanos(host::MonotonicNanos() - start_ns);
  if (waited > Duration::Millis(20)) {
    MarkUnrepeatable("input came from outside while timers were running");
    kernel.events().AdvanceTo(std::min(kernel.now() + waited * speed_up, next));
  }
  return false;
}

}  // namespace

void Idle() {
  Process& process = TheProcess();
  Kernel& kernel = process.kernel;
  Outside& outside = process.outside;
  if (kernel.now() >= kernel.limit()) EndAtLimit();
  if (kernel.scheduler().busy_cores() > 0) {
    Fail("virtual time has run out after 106 days; end the run with --until");
  }
  const bool in_vain = the_hardware != nullptr && the_hardware->RunsInVain();
  if (!in_vain && kernel.WaitAtGate(kernel.events().next())) return;
  if (in_vain || kernel.events().next().is_never()) {
    const bool external = outside.OutsideCouldEndWait();
    if (!external && !WaitsForSignal(process)) EndInDeadlock();
    if (kernel.limit().is_never()) {
      if (outside.Sleep(kQuietWait)) return;
      if (!outside.has_external_waits() && !outside.HasRelatives()) {
        ExplainWaitForSignal();
      }
      outside.Sleep(Duration::Infinite());
      return;
    }
  }
  if (kernel.WaitAtGate(kernel.events().next())) return;
  if (outside.has_external_waits() || outside.ever_had_relatives()) {
    const Time next = std::min(kernel.events().next(), kernel.limit());
    const Duration window = outside.forked_at() + kFamilyWindow - kernel.now();
    if (const Duration patience = outside.Patience(); !patience.is_zero()) {
      if (!HoldBack(process, next, patience, 1)) return;
    } else if (window > Duration() && outside.HasRelatives()) {
      if (!HoldBack(process, next, window / kFamilySpeedUp, kFamilySpeedUp)) {
        return;
      }
    }
  }
  kernel.Idle();
}

}  // namespace rtshim
