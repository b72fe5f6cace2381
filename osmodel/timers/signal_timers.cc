#include "osmodel/timers/signal_timers.h"

#include <algorithm>
#include <cstddef>
#include <limits>

namespace rtshim {

void SignalTimer::Expired() {
  if (signal_.number == 0) return;
  Signal signal = signal_;
  signal.source = this;
  scheduler_.TimerSignal(core());
  if (!signals_.Send(signal, receiver_, core())) Acknowledge();
}

void SignalTimer::Taken(Signal& signal, CoreId taker) {
  set_core(taker);
  const Expiries expiries = Acknowledge();
  if (signal_.code == Signal::kFromTimer) {
    signal_.details.extra = static_cast<int32_t>(std::clamp<int64_t>(
        expiries.count - 1, 0, std::numeric_limits<int32_t>::max()));
  }
  signal = signal_;
  signal.expiry = Describe(expiries);
}

void SignalTimer::Forget() {
  signal_.details.extra = 0;
  signals_.Withdraw(*this, receiver_);
}

int SignalTimers::Create(const Clock& clock, const Notification& notification) {
  const int id = next_id_++;
  const Signal signal{
      .number = notification.signal,
      .code = Signal::kFromTimer,
      .details = {.origin = id, .value = notification.value.value_or(id)}};
  by_id_[id] = std::make_unique<SignalTimer>(clock, signals_, signal,
                                             notification.receiver);
  return id;
}

SignalTimer* SignalTimers::Find(int id) {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? nullptr : found->second.get();
}

ClockTimer& SignalTimers::Get(Builtin which) {
  constexpr std::array kSignals = {kAlarmSignal, kVirtualAlarmSignal,
                                   kProfileSignal};
  const auto index = static_cast<size_t>(which);
  if (builtin_[index] == nullptr) {
    builtin_[index] = std::make_unique<SignalTimer>(
        which == Builtin::kAlarm
            ? Clock::Monotonic(dispatcher_)
            : Clock::OfCpuTime(dispatcher_, {TimerBase::Kind::kProcessCpu}),
        signals_,
        Signal{.number = kSignals[index], .code = Signal::kFromKernel},
        nullptr);
  }
  return *builtin_[index];
}

int64_t SignalTimers::SetAlarm(int64_t seconds, CoreId core) {
  ClockTimer& alarm = Get(Builtin::kAlarm);
  const ClockTime left = alarm.Get().value;
  alarm.Set({{}, {seconds, 0}}, /*absolute=*/false, core);
  // The nearest second, but not zero for one that was pending.
  const bool up = left.nanos >= kNanosPerSecond / 2 ||
                  (left.seconds == 0 && left.nanos != 0);
  return left.seconds + (up ? 1 : 0);
}

bool SignalTimers::HasCaughtAlarm() {
  return Get(Builtin::kAlarm).armed() &&
         signals_.action(kAlarmSignal).is_caught();
}

void SignalTimers::Clear() {
  by_id_.clear();
  next_id_ = 0;
  builtin_ = {};
}

}  // namespace rtshim
