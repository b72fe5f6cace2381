// Signals from the host, on their way from its handler to the model.

#ifndef RTSHIM_SHIM_SIMULATION_SIGNAL_MAILBOX_H_
#define RTSHIM_SHIM_SIMULATION_SIGNAL_MAILBOX_H_

#include <array>
#include <atomic>
#include <cstddef>

#include "osmodel/signals/signal.h"

namespace rtshim {

class SignalMailbox {
 public:
  bool empty() const { return read_ == written_; }

  // Safe in a signal handler. A full mailbox loses the signal.
  void Put(const Signal& signal) {
    const size_t place = written_;
    if (place - read_ == signals_.size()) return;
    signals_[place % signals_.size()] = signal;
    written_ = place + 1;
  }

  // It must not be empty.
  Signal Take() {
    const Signal signal = signals_[read_ % signals_.size()];
    ++read_;
    return signal;
  }
  void Clear() { read_ = written_.load(); }

 private:
  std::atomic<size_t> written_ = 0;
  std::atomic<size_t> read_ = 0;
  std::array<Signal, 256> signals_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_SIGNAL_MAILBOX_H_
