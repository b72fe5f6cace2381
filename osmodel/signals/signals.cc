#include "osmodel/signals/signals.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace rtshim {
namespace {

constexpr SignalSet kIgnoredByDefault =
    SignalBit(kChildSignal) | SignalBit(kContinueSignal) |
    SignalBit(kUrgentSignal) | SignalBit(kWindowSignal);
constexpr SignalSet kStopByDefault = SignalBit(kStopSignal) | kTerminalStops;

bool Wants(const Thread& thread, SignalSet bit) {
  return thread.is_alive() &&
         ((~thread.blocked_signals | thread.awaited_signals) & bit) != 0;
}

}  // namespace

bool Signals::CatchesAny() const {
  return std::ranges::any_of(actions_, &SignalAction::is_caught);
}

bool Signals::IsIgnored(int number) const {
  return actions_[number].handler == SignalAction::kDefault
             ? (kIgnoredByDefault & SignalBit(number)) != 0
             : !actions_[number].is_caught();
}

void Signals::SetAction(int number, SignalAction action, CoreId from) {
  action.mask &= ~kUnblockable;
  actions_[number] = action;
  if (IsIgnored(number)) {
    const auto discard = [&](SignalQueue& queue) {
      while (queue.Take(SignalBit(number), from).has_value()) {
      }
    };
    discard(shared_);
    for (Thread& thread : threads_) discard(thread.signals);
  }
  host_.SignalActionChanged(number, action);
}

void Signals::ActWithoutHandler(int number) {
  if (IsIgnored(number)) return;
  if ((kStopByDefault & SignalBit(number)) == 0) host_.Terminate(number);
  host_.Stop(number);
}

Thread* Signals::ChooseReceiver(int number) {
  if (Wants(threads_.front(), SignalBit(number))) return &threads_.front();
  for (size_t tried = 0; tried < threads_.size(); ++tried) {
    Thread& thread = threads_[rotation_];
    if (Wants(thread, SignalBit(number))) return &thread;
    rotation_ = (rotation_ + 1) % threads_.size();
  }
  return nullptr;
}

Signals::Outcome Signals::Queue(const Signal& signal, Thread* thread,
                                CoreId from) {
  const SignalSet bit = SignalBit(signal.number);
  Thread* receiver = thread != nullptr ? thread : ChooseReceiver(signal.number);
  if (receiver != nullptr && !Wants(*receiver, bit)) receiver = nullptr;
  if (receiver != nullptr && !actions_[signal.number].is_caught() &&
      ((receiver->blocked_signals | receiver->awaited_signals) & bit) == 0) {
    return IsIgnored(signal.number) ? Outcome::kDiscarded
                                    : Outcome::kActsByDefault;
  }
  (thread != nullptr ? thread->signals : shared_).Add(signal);
  if (receiver != nullptr) dispatcher_.Interrupt(*receiver, from);
  return Outcome::kQueued;
}

bool Signals::Send(const Signal& signal, Thread* thread, CoreId from) {
  if (Queue(signal, thread, from) != Outcome::kQueued) {
    ActWithoutHandler(signal.number);
    return false;
  }
  host_.SignalQueued(from);
  return true;
}

void Signals::Withdraw(const SignalSource& source, Thread* thread) {
  (thread != nullptr ? thread->signals : shared_).Withdraw(source);
}

bool Signals::IsFull(const Thread& thread) const {
  const size_t queued = thread.signals.size() + shared_.size();
  return queued > 0 && queued >= host_.MostQueuedSignals();
}

std::optional<Signal> Signals::Take(Thread& thread, SignalSet wanted) {
  const CoreId core = std::max(thread.core, 0);
  std::optional<Signal> signal = thread.signals.Take(wanted, core);
  if (!signal.has_value()) return shared_.Take(wanted, core);
  signal->was_for_thread = true;
  return signal;
}

bool Signals::HasHandlerToRun(Thread& thread) {
  for (;;) {
    const SignalSet open = Pending(thread) & ~thread.blocked_signals;
    thread.interrupted = open != 0;
    if (open == 0) return false;
    const int number = std::countr_zero(open) + 1;
    if (actions_[number].is_caught()) return true;
    Take(thread, SignalBit(number));
    ActWithoutHandler(number);
  }
}

void Signals::SetBlocked(Thread& thread, SignalSet blocked) {
  blocked &= ~kUnblockable;
  SignalSet orphaned = shared_.pending() & blocked & ~thread.blocked_signals;
  thread.blocked_signals = blocked;
  if ((Pending(thread) & ~blocked) != 0) {
    dispatcher_.Interrupt(thread, thread.core);
  }
  for (; orphaned != 0; orphaned &= orphaned - 1) {
    Thread* other = ChooseReceiver(std::countr_zero(orphaned) + 1);
    if (other != nullptr) dispatcher_.Interrupt(*other, thread.core);
  }
}

void Signals::ReplaceMask(Thread& thread, SignalSet blocked) {
  thread.suspended_mask = thread.blocked_signals;
  SetBlocked(thread, blocked);
}

void Signals::RestoreMask(Thread& thread) {
  if (const auto mask = std::exchange(thread.suspended_mask, std::nullopt)) {
    SetBlocked(thread, *mask);
  }
}

}  // namespace rtshim
