#include "shim/simulation/waiting.h"

#include <pthread.h>

#include <algorithm>
#include <optional>

#include "shim/native/call.h"
#include "shim/simulation/delivery.h"

namespace rtshim {
namespace {

// Another process may write to the memory, and the model does not know when.
constexpr Duration kLongestSkip = Duration::Millis(1);

std::optional<Waited> ReasonNotToWait(Thread& self, const ObjectWait& wait) {
  if (wait.cancellable && IsCancelled(self)) return Waited::kCancelled;
  if (self.interrupted && HasHandlerToRun(self)) return Waited::kSignalled;
  if (wait.timeout.time > TheKernel().now()) return std::nullopt;
  Charge(self, Costs().system_call);
  NotePoll(self);
  return Waited::kTimedOut;
}

Wait Prepare(Thread& self, const ObjectWait& wait) {
  Kernel& kernel = TheKernel();
  WaitQueue& queue = kernel.wait_table().At(wait.object);
  queue.lends_priority = wait.lends_priority;
  kernel.SetOwner(queue, wait.owner);
  self.in_cancellable_wait = wait.cancellable;
  return {wait.kind, &queue, wait.timeout, wait.channels};
}

}  // namespace

Waited Interpret(Thread& self, WakeReason reason) {
  const bool cancellable = self.in_cancellable_wait;
  self.in_cancellable_wait = false;
  if (reason == WakeReason::kWoken) return Waited::kWoken;
  if (reason == WakeReason::kTimedOut) return Waited::kTimedOut;
  if (cancellable && IsCancelled(self)) return Waited::kCancelled;
  return HasHandlerToRun(self) ? Waited::kSignalled : Waited::kDisturbed;
}

Waited WaitFor(Thread& self, const ObjectWait& wait) {
  if (const auto reason = ReasonNotToWait(self, wait)) return *reason;
  Stall(self, Costs().futex_wait);
  if (wait.lends_priority) Stall(self, Costs().inheritance);
  const WakeReason reason = Suspend(self, Prepare(self, wait));
  Charge(self, Costs().futex_resume);
  return Interpret(self, reason);
}

Waited WaitOnWord(Thread& self, const uint32_t* word, uint32_t expected,
                  const ObjectWait& wait) {
  Process& process = TheProcess();
  const SharedMapping* mapping = process.SharedMappingAt(word);
  if (mapping == nullptr) return WaitFor(self, wait);
  if (const auto reason = ReasonNotToWait(self, wait)) return *reason;
  const auto changed = [&] {
    return process.SharedMappingAt(word) != nullptr &&
           __atomic_load_n(word, __ATOMIC_RELAXED) != expected;
  };
  return Interpret(
      self, process.outside.Suspend(self, {.probe = changed,
                                           .probe_sees_threads = true,
                                           .partner = mapping->partner,
                                           .wait = Prepare(self, wait)}));
}

int WakeWaiters(Thread& self, const void* object, int count,
                uint32_t channels) {
  WaitQueue* queue = TheKernel().wait_table().Find(object);
  if (queue == nullptr) return 0;
  Stall(self, Costs().futex_wake);
  TheKernel().SetOwner(*queue, nullptr);
  return TheKernel().WakeSome(*queue, count, self.core, channels);
}

bool HasWaiters(const void* object) {
  return TheKernel().wait_table().Find(object) != nullptr;
}

void ActOnCancellation(Thread& self) {
  self.cancel_requested = false;
  Leave(self);
  pthread_testcancel();
  Enter();
}

int64_t RoundsWithoutChange(const Thread& self, Duration round) {
  const Process& process = TheProcess();
  if (self.spin.settled_in_epoch != process.epoch) return 0;
  // Threads that spin in vain themselves change nothing either.
  const Time until = process.kernel.AloneUntil(self, [&](const Task& other) {
    return AsThread(other).spin.settled_in_epoch == process.epoch &&
           !other.interrupted;
  });
  return std::clamp(until - process.kernel.PaidAt(self), Duration(),
                    kLongestSkip) /
         round;
}

}  // namespace rtshim
