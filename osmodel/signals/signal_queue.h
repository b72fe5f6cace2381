// Signals that have been sent and not yet taken.

#ifndef RTSHIM_OSMODEL_SIGNALS_SIGNAL_QUEUE_H_
#define RTSHIM_OSMODEL_SIGNALS_SIGNAL_QUEUE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <list>
#include <optional>

#include "base/time.h"

namespace rtshim {

inline constexpr int kLastSignal = 64;
inline constexpr int kFirstRealTimeSignal = 32;

// Bit n - 1 stands for signal n.
using SignalSet = uint64_t;
constexpr SignalSet SignalBit(int number) {
  return SignalSet{1} << (number - 1);
}

struct Signal;

// Something that has at most one signal queued at a time, such as a timer.
class SignalSource {
 public:
  virtual ~SignalSource() = default;
  // Its signal leaves the queue, and may be completed first.
  virtual void Taken(Signal& signal) = 0;
};

struct Signal {
  int number = 0;
  int code = 0;
  std::array<uint64_t, 4> details{};  // Opaque to the model.
  SignalSource* source = nullptr;
  // Set by a periodic source: the signal releases a job.
  Time release = Time::Never();
  Duration period{};
};

class SignalQueue {
 public:
  SignalSet pending() const { return pending_; }
  size_t size() const { return signals_.size(); }

  // A standard signal that is pending already is merged with this one, unless
  // this one has a source.
  void Add(const Signal& signal);
  // The oldest of the lowest-numbered signals in `wanted`.
  std::optional<Signal> Take(SignalSet wanted);
  void Withdraw(const SignalSource& source);

 private:
  SignalSet pending_ = 0;
  std::list<Signal> signals_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_SIGNAL_QUEUE_H_
