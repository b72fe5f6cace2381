#include "osmodel/signals/signal_queue.h"

#include <algorithm>
#include <bit>

namespace rtshim {

void SignalQueue::Add(const Signal& signal) {
  if (signal.number < kFirstRealTimeSignal && signal.source == nullptr &&
      (pending_ & SignalBit(signal.number)) != 0) {
    return;
  }
  signals_.push_back(signal);
  pending_ |= SignalBit(signal.number);
}

std::optional<Signal> SignalQueue::Take(SignalSet wanted, CoreId taker) {
  if ((pending_ & wanted) == 0) return std::nullopt;
  const int number = std::countr_zero(pending_ & wanted) + 1;
  auto next = std::ranges::find(signals_, number, &Signal::number);
  Signal signal = *next;
  next = signals_.erase(next);
  if (std::ranges::find(next, signals_.end(), number, &Signal::number) ==
      signals_.end()) {
    pending_ &= ~SignalBit(number);
  }
  if (signal.source != nullptr) signal.source->Taken(signal, taker);
  return signal;
}

void SignalQueue::Withdraw(const SignalSource& source) {
  signals_.remove_if([&](const Signal& s) { return s.source == &source; });
  pending_ = 0;
  for (const Signal& signal : signals_) pending_ |= SignalBit(signal.number);
}

}  // namespace rtshim
