#include "shim/simulation/interrupt_end.h"

#include <absl/strings/str_cat.h>
#include <fnmatch.h>
#include <signal.h>

#include <algorithm>

#include "shim/simulation/delivery.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/periodic.h"
#include "shim/simulation/process.h"
#include "shim/native/service_stack.h"

namespace rtshim {
namespace {

constexpr int kDefaultSignalQueue = 1024;

// Only libc blocks this one, with all the others, while it starts a thread.
constexpr SignalSet kBlockedByLibc = SignalBit(kFirstRealTimeSignal);

bool HoldsForLater(const Thread& thread, int number) {
  return thread.state != TaskState::kExited &&
         ((thread.blocked_signals | thread.awaited_signals) &
          (SignalBit(number) | kBlockedByLibc)) == SignalBit(number);
}

}  // namespace

std::string InterruptPath(InterruptId id) {
  const std::string& file = TheProcess().target.hardware.interrupts[id].file;
  return file.empty() ? absl::StrCat("/dev/uio", id) : file;
}

InterruptEnd::InterruptEnd(Board& board, InterruptId id)
    : lines_(board.interrupts()),
      id_(id),
      settings_(board.around().settings.interrupts[id]),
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

void InterruptEnd::BeginJob(Thread& self) const {
  if (!settings_.arrivals.any()) return;
  BeginJobAt(self, JobBoundary::kFileWait, raised_at_,
             settings_.arrivals.period.value_or(Duration()));
}

bool InterruptEnd::FindReceiver() {
  if (receiver_ != nullptr && receiver_->state != TaskState::kExited &&
      receiver_->name == receiver_name_) {
    return true;
  }
  receiver_ = nullptr;
  queued_ = 0;
  RunOnServiceStack([&] {
    for (Thread& thread : TheProcess().threads) {
      if (thread.state != TaskState::kExited &&
          fnmatch(settings_.thread.c_str(), thread.name.c_str(), 0) == 0) {
        receiver_ = &thread;
        receiver_name_ = thread.name;
        return;
      }
    }
  });
  return receiver_ != nullptr;
}

bool InterruptEnd::IsExpected() const {
  const int number = *settings_.signal;
  if (IsCaught(TheProcess().actions[number])) return true;
  if (receiver_ != nullptr) return HoldsForLater(*receiver_, number);
  return std::ranges::any_of(TheProcess().threads, [&](const Thread& thread) {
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
  siginfo_t info = ToSiginfo({.number = number, .code = SI_QUEUE});
  info.si_value.sival_int = static_cast<int>(count_);
  Signal signal = FromSiginfo(info);
  signal.source = this;
  signal.release = raised_at_;
  signal.period = settings_.arrivals.period.value_or(Duration());
  if (TheProcess().signals.Send(signal, receiver_, from) !=
      Signals::Outcome::kQueued) {
    lines_.CountLoss(id_, Loss::kUnheard);
    return;
  }
  ++queued_;
  heard_ = true;
  TheProcess().outside.Recheck(from);  // For a signalfd.
}

void InterruptEnd::Taken(Signal& signal) {
  queued_ = std::max(queued_ - 1, 0);
  latency_.AddSince(signal.release);
  if (!settings_.arrivals.any()) signal.release = Time::Never();
}

bool InterruptEnd::CanCome() const {
  const InterruptState state = lines_.gic().state(id_);
  return lines_.gic().route(id_).enabled || state == InterruptState::kActive ||
         state == InterruptState::kActiveAndPending;
}

bool InterruptEnd::SignalCouldWakeThread() const {
  if (!settings_.signal || !CanCome()) return false;
  const int number = *settings_.signal;
  const bool caught = IsCaught(TheProcess().actions[number]);
  return std::ranges::any_of(TheProcess().threads, [&](const Thread& thread) {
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
  WarnOnce(absl::StrCat(
      "the program never heard the interrupt '", settings_.name, "'; ",
      settings_.thread.empty() || receiver_ != nullptr
          ? absl::StrCat("let it handle or block signal ", *settings_.signal)
          : absl::StrCat("no thread has the name '", settings_.thread, "'")));
}

}  // namespace rtshim
