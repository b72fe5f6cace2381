#include "osmodel/signals/interrupt_end.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

namespace rtshim {
namespace {

constexpr int kDefaultSignalQueue = 1024;

// Only libc blocks this one, with all the others, while it starts a thread.
constexpr SignalSet kBlockedByLibc = SignalBit(kFirstRealTimeSignal);

bool HoldsForLater(const Thread& thread, int number) {
  return thread.is_alive() &&
         ((thread.blocked_signals | thread.awaited_signals) &
          (SignalBit(number) | kBlockedByLibc)) == SignalBit(number);
}

}  // namespace

InterruptEnd::InterruptEnd(Process& process, InterruptLines& lines,
                           InterruptId id, const InterruptSettings& settings)
    : process_(process),
      lines_(lines),
      id_(id),
      settings_(settings),
      latency_(lines_.probe(id).series("program_latency")) {}

void InterruptEnd::Deliver(Time raised_at, CoreId from) {
  ++count_;
  raised_at_ = raised_at;
  if (settings_.signal) SendSignal(from);
}

void InterruptEnd::NoteSeen(uint32_t missed) {
  heard_ = true;
  lines_.CountLoss(id_, Loss::kAtFile, missed);
  latency_.AddSince(raised_at_);
}

Expiry InterruptEnd::ExpiryOf(Time raised_at, int64_t count) const {
  if (!settings_.arrivals.any()) return {};
  return {raised_at, settings_.arrivals.period.value_or(Duration()), count};
}

bool InterruptEnd::FindReceiver() {
  if (receiver_ != nullptr && receiver_->is_alive() &&
      receiver_->name == receiver_name_) {
    return true;
  }
  receiver_ = nullptr;
  queued_ = 0;
  for (Thread& thread : process_.threads()) {
    if (thread.is_alive() &&
        process_.host().Matches(settings_.thread, thread.name)) {
      receiver_ = &thread;
      receiver_name_ = thread.name;
      return true;
    }
  }
  return false;
}

bool InterruptEnd::IsExpected() const {
  const int number = *settings_.signal;
  if (process_.signals().action(number).is_caught()) return true;
  if (receiver_ != nullptr) return HoldsForLater(*receiver_, number);
  return std::ranges::any_of(process_.threads(), [&](const Thread& thread) {
    return HoldsForLater(thread, number);
  });
}

void InterruptEnd::SendSignal(CoreId from) {
  if ((!settings_.thread.empty() && !FindReceiver()) || !IsExpected()) {
    lines_.CountLoss(id_, Loss::kUnheard);
    return;
  }
  const int number = *settings_.signal;
  if (queued_ >= (number < kFirstRealTimeSignal
                      ? 1
                      : settings_.signal_queue.value_or(kDefaultSignalQueue))) {
    lines_.CountLoss(id_, Loss::kAtSignal);
    return;
  }
  const Signal signal{.number = number,
                      .code = Signal::kQueued,
                      .details = {.value = count_},
                      .source = this,
                      .expiry = {.latest = raised_at_}};
  if (process_.signals().Queue(signal, receiver_, from) !=
      Signals::Outcome::kQueued) {
    lines_.CountLoss(id_, Loss::kUnheard);
    return;
  }
  ++queued_;
  heard_ = true;
  process_.host().SignalQueued(from);
}

void InterruptEnd::Taken(Signal& signal, CoreId /*taker*/) {
  queued_ = std::max(queued_ - 1, 0);
  latency_.AddSince(signal.expiry.latest);
  signal.expiry = ExpiryOf(signal.expiry.latest, 1);
}

bool InterruptEnd::CanCome() const {
  const InterruptState state = lines_.gic().state(id_);
  return lines_.gic().route(id_).enabled || state == InterruptState::kActive ||
         state == InterruptState::kActiveAndPending;
}

bool InterruptEnd::SignalCouldWakeThread() const {
  if (!settings_.signal || !CanCome()) return false;
  const int number = *settings_.signal;
  const bool caught = process_.signals().action(number).is_caught();
  return std::ranges::any_of(process_.threads(), [&](const Thread& thread) {
    if (thread.state != TaskState::kBlocked) return false;
    switch (thread.wait.kind) {
      case WaitKind::kSignal:
        return caught || (thread.awaited_signals & SignalBit(number)) != 0;
      case WaitKind::kInputOutput:
        return caught || HoldsForLater(thread, number);
      case WaitKind::kSleep:
      case WaitKind::kSemaphore:
      case WaitKind::kCondition:
      case WaitKind::kFutex:
        return caught;
      default:
        return false;
    }
  });
}

void InterruptEnd::WarnIfUnheard() const {
  if (!settings_.signal || count_ == 0 || heard_) return;
  process_.host().Warn(absl::StrCat(
      "the program never heard the interrupt '", settings_.name, "'; ",
      settings_.thread.empty() || receiver_ != nullptr
          ? absl::StrCat("let it handle or block signal ", *settings_.signal)
          : absl::StrCat("no thread has the name '", settings_.thread, "'")));
}

}  // namespace rtshim
