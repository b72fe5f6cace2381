#include "osmodel/signals/delivery.h"

#include <optional>
#include <utility>

#include "osmodel/jobs/signal_jobs.h"

namespace rtshim {

void RunHandler(Caller& self, const Signal& signal) {
  Thread& thread = self.thread();
  Signals& signals = self.signals();
  const SignalAction action = signals.action(signal.number);
  if (action.has(SignalAction::kOnce)) {
    signals.SetAction(signal.number, {}, self.core());
  }
  HandlerCall call{signal, action,
                   std::exchange(thread.suspended_mask, std::nullopt)
                       .value_or(thread.blocked_signals)};
  SignalSet during = thread.blocked_signals | action.mask;
  if (!action.has(SignalAction::kNests)) during |= SignalBit(signal.number);
  signals.SetBlocked(thread, during);
  self.PayOnReturn(self.costs().signal_delivery);
  self.CallHandler(call);
  self.PayBeforeSwitch(self.costs().signal_return);
  signals.SetBlocked(thread, call.mask_afterwards);
}

Delivered DeliverSignals(Caller& self) {
  Thread& thread = self.thread();
  Signals& signals = self.signals();
  Delivered delivered = Delivered::kNoHandler;
  for (;;) {
    thread.interrupted = false;
    const std::optional<Signal> signal =
        signals.Take(thread, ~thread.blocked_signals);
    if (!signal.has_value()) break;
    const SignalAction& action = signals.action(signal->number);
    if (!action.is_caught()) {
      signals.ActWithoutHandler(signal->number);
      continue;
    }
    if (delivered == Delivered::kNoHandler) {
      delivered = action.has(SignalAction::kRestarts)
                      ? Delivered::kRestartingHandler
                      : Delivered::kHandler;
    }
    // More may be pending, whose handlers nest inside this one as on Linux.
    RunHandlerAsJob(self, *signal, [&] { RunHandler(self, *signal); });
  }
  signals.RestoreMask(thread);
  return delivered;
}

}  // namespace rtshim
