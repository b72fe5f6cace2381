// Signals that have been sent and not yet taken.

#ifndef RTSHIM_OSMODEL_SIGNALS_SIGNAL_QUEUE_H_
#define RTSHIM_OSMODEL_SIGNALS_SIGNAL_QUEUE_H_

#include <cstddef>
#include <list>
#include <optional>

#include "hal/core/core.h"
#include "osmodel/signals/signal.h"

namespace rtshim {

class SignalQueue {
 public:
  SignalSet pending() const { return pending_; }
  size_t size() const { return signals_.size(); }

  // A standard signal that is pending already is merged with this one, unless
  // this one has a source.
  void Add(const Signal& signal);
  // The oldest of the lowest-numbered signals in `wanted`.
  std::optional<Signal> Take(SignalSet wanted, CoreId taker);
  void Withdraw(const SignalSource& source);

 private:
  SignalSet pending_ = 0;
  std::list<Signal> signals_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_SIGNAL_QUEUE_H_
