#include "osmodel/process/caller.h"

#include <utility>

namespace rtshim {
namespace {

constexpr int kFreePolls = 100;
constexpr Duration kPollCost = Duration::Micros(1);

}  // namespace

void Caller::NotePoll() {
  if (thread_.last_poll != now()) thread_.idle_polls = 0;
  if (thread_.idle_polls < kFreePolls) {
    ++thread_.idle_polls;
  } else {
    PayOnReturn(kPollCost);
  }
  thread_.last_poll = kernel_.PaidAt(thread_);
}

// Another thread may release a plain mutex that its owner waits for, and a
// program may watch for its own deadlock with an alarm.
void Caller::LookForDeadlock() {
  const std::vector<const Task*> cycle = kernel_.WaitCycle(thread_);
  if (cycle.size() >= 2 && !process_.timers().HasCaughtAlarm()) {
    EndInDeadlock(cycle);
  }
}

WakeReason Caller::Suspend(const Wait& wait) {
  if (thread_.interrupted) return WakeReason::kInterrupted;
  kernel_.Block(thread_, wait);
  if (wait.queue != nullptr && wait.queue->owner != nullptr) LookForDeadlock();
  thread_.idle_polls = 0;
  AwaitTurn();
  return thread_.wake_reason;
}

Waited Caller::Interpret(WakeReason reason) {
  const bool cancellable = std::exchange(thread_.in_cancellable_wait, false);
  if (reason == WakeReason::kWoken) return Waited::kWoken;
  if (reason == WakeReason::kTimedOut) return Waited::kTimedOut;
  if (cancellable && thread_.is_cancelled()) return Waited::kCancelled;
  return HasHandlerToRun() ? Waited::kSignalled : Waited::kDisturbed;
}

std::optional<Waited> Caller::ReasonNotToWait(const ObjectWait& wait) {
  if (wait.cancellable && thread_.is_cancelled()) return Waited::kCancelled;
  if (thread_.interrupted && HasHandlerToRun()) return Waited::kSignalled;
  if (wait.timeout.time > now()) return std::nullopt;
  PayForSystemCall();
  NotePoll();
  return Waited::kTimedOut;
}

Wait Caller::Prepare(const ObjectWait& wait) {
  WaitQueue& queue = kernel_.wait_table().At(wait.object);
  queue.lends_priority = wait.lends_priority;
  kernel_.SetOwner(queue, wait.owner);
  thread_.in_cancellable_wait = wait.cancellable;
  return {wait.kind, &queue, wait.timeout, wait.channels};
}

Waited Caller::WaitFor(const ObjectWait& wait) {
  if (const auto reason = ReasonNotToWait(wait)) return *reason;
  PayBeforeSwitch(costs().futex_wait);
  if (wait.lends_priority) PayBeforeSwitch(costs().inheritance);
  const WakeReason reason = Suspend(Prepare(wait));
  PayOnReturn(costs().futex_resume);
  return Interpret(reason);
}

Waited Caller::WaitOnWord(const uint32_t& word, uint32_t expected,
                          const ObjectWait& wait) {
  const auto find_mapping = [&] {
    return process_.shared_mappings().At(wait.object.offset());
  };
  const SharedMapping* mapping = find_mapping();
  if (mapping == nullptr) return WaitFor(wait);
  if (const auto reason = ReasonNotToWait(wait)) return *reason;
  const auto has_changed = [&] {
    return find_mapping() != nullptr &&
           __atomic_load_n(&word, __ATOMIC_RELAXED) != expected;
  };
  return Interpret(SuspendUntil(has_changed, mapping->partner, Prepare(wait)));
}

void Caller::ActOnCancellation() {
  thread_.cancel_requested = false;
  Unwind();
}

}  // namespace rtshim
