#include "osmodel/signals/signal_calls.h"

#include <algorithm>
#include <cstdint>

#include "osmodel/jobs/job_boundaries.h"
#include "osmodel/jobs/signal_jobs.h"

namespace rtshim {
namespace {

constexpr uint64_t kLeastAlternateStack = 2048;

}  // namespace

Error SendSignal(Caller& self, Thread* receiver, const Signal& signal) {
  if (receiver != nullptr && !receiver->is_alive()) return Error::kNoSuchThread;
  if (signal.number < 0 || signal.number > kLastSignal) return Error::kInvalid;
  if (signal.number == 0) {
    self.PayForSystemCall();
    self.NotePoll();
    return Error::kNone;
  }
  if (signal.number >= kFirstRealTimeSignal &&
      signal.code != Signal::kFromUser &&
      self.signals().IsFull(receiver != nullptr ? *receiver : self.thread())) {
    return Error::kTryAgain;
  }
  // The receiver may run before the sender is back from libc, and must take
  // this for a cancellation and not for an interruption.
  if (signal.number == kCancelSignal && signal.code == Signal::kToThread &&
      receiver != nullptr) {
    receiver->cancel_requested = true;
  }
  self.PayBeforeSwitch(self.costs().signal_send);
  if (self.signals().Send(signal, receiver, self.core()))
    NoteSignalSent(self, signal, receiver);
  if (self.kernel().scheduler().IsWanted(self.core())) {
    self.PayBeforeSwitch(self.costs().signal_preemption);
  }
  return Error::kNone;
}

void AwaitHandler(Caller& self, SignalSet blocked) {
  self.signals().ReplaceMask(self.thread(), blocked);
  EndJobAt(self, kSignalLoop);
  if (!self.HasHandlerToRun())
    self.PayBeforeSwitch(self.costs().signal_suspend);
  while (!self.HasHandlerToRun()) self.Suspend({.kind = WaitKind::kSignal});
}

Error AwaitSignal(Caller& self, SignalSet wanted, Timeout timeout,
                  Signal& taken) {
  Thread& thread = self.thread();
  wanted &= ~kUnblockable;
  std::optional<EventWait> wait;
  if (timeout.time > self.now()) wait.emplace(self, kSignalLoop, timeout);
  for (;;) {
    if (const auto signal = self.signals().Take(thread, wanted)) {
      taken = *signal;
      BeginJobOnSignal(self, kSignalLoop, taken);
      self.PayOnReturn(self.costs().signal_wait);
      return Error::kNone;
    }
    if (self.HasHandlerToRun()) return Error::kInterrupted;
    if (timeout.time <= self.now()) {
      if (wait) wait->TimedOut();
      return Error::kTryAgain;
    }
    self.PayBeforeSwitch(self.costs().signal_suspend);
    thread.awaited_signals = wanted;
    self.Suspend({.kind = WaitKind::kSignal, .timeout = timeout});
    thread.awaited_signals = 0;
  }
}

std::vector<Signal> TakeSignalsForFile(Caller& self, SignalSet wanted,
                                       size_t most) {
  std::vector<Signal> taken;
  while (taken.size() < most) {
    const auto signal = self.signals().Take(self.thread(), wanted);
    if (!signal.has_value()) break;
    taken.push_back(*signal);
  }

  return taken;
}

Error SetAlternateStack(Thread& thread, std::optional<AlternateStack> stack,
                        Address stack_pointer) {
  if (thread.alternate_stack.Holds(stack_pointer)) return Error::kNotPermitted;
  if (stack && stack->size < kLeastAlternateStack) return Error::kNoMemory;
  thread.alternate_stack = stack.value_or(AlternateStack());
  return Error::kNone;
}

bool SignalCouldWakeThread(const Process& process, bool has_relatives) {
  const Signals& signals = process.signals();
  const bool has_handler = signals.action(kInterruptSignal).is_caught() ||
                           signals.action(kTerminateSignal).is_caught() ||
                           signals.action(kHangUpSignal).is_caught() ||
                           (has_relatives && signals.CatchesAny());
  return std::ranges::any_of(process.threads(), [&](const Thread& thread) {
    if (thread.state != TaskState::kBlocked) return false;
    const WaitKind kind = thread.wait.kind;
    // A handler may post a semaphore or write to a pipe, and not much else.
    return kind == WaitKind::kSignal || kind == WaitKind::kSleep ||
           (has_handler &&
            (kind == WaitKind::kSemaphore || kind == WaitKind::kInputOutput));
  });
}

}  // namespace rtshim
