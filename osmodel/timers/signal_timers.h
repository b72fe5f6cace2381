// The timers of a process that send signals: POSIX timers, and the three of
// setitimer().

#ifndef RTSHIM_OSMODEL_TIMERS_SIGNAL_TIMERS_H_
#define RTSHIM_OSMODEL_TIMERS_SIGNAL_TIMERS_H_

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>

#include "osmodel/signals/signals.h"
#include "osmodel/timers/clock_timer.h"

namespace rtshim {

// With the signal number 0, it sends nothing.
class SignalTimer final : public ClockTimer, private SignalSource {
 public:
  // For `receiver`, or for the process if that is null.
  SignalTimer(const Clock& clock, Signals& signals, const Signal& signal,
              Thread* receiver)
      : ClockTimer(clock),
        scheduler_(clock.dispatcher().scheduler()),
        signals_(signals),
        signal_(signal),
        receiver_(receiver) {}
  ~SignalTimer() override { Forget(); }

  int overruns() const { return signal_.details.extra; }

 private:
  void Expired() override;
  void Taken(Signal& signal, CoreId taker) override;
  void Forget() override;

  Scheduler& scheduler_;
  Signals& signals_;
  Signal signal_;
  Thread* const receiver_;
};

class SignalTimers {
 public:
  // In the order of Linux's ITIMER_REAL and the rest.
  enum class Builtin : uint8_t { kAlarm, kUserTime, kProfile };

  // How a POSIX timer tells of an expiry.
  struct Notification {
    int signal = kAlarmSignal;
    std::optional<uint64_t> value{};  // By default, the timer's id.
    Thread* receiver = nullptr;
  };

  SignalTimers(Dispatcher& dispatcher, Signals& signals)
      : dispatcher_(dispatcher), signals_(signals) {}

  // Returns its id.
  int Create(const Clock& clock, const Notification& notification);
  SignalTimer* Find(int id);
  bool Delete(int id) { return by_id_.erase(id) == 1; }

  ClockTimer& Get(Builtin which);
  // As alarm() on `core`.
  int64_t SetAlarm(int64_t seconds, CoreId core);
  // Whether an alarm is pending that a handler will catch.
  bool HasCaughtAlarm();

  void Clear();

 private:
  Dispatcher& dispatcher_;
  Signals& signals_;
  std::map<int, std::unique_ptr<SignalTimer>> by_id_;
  int next_id_ = 0;
  // Made at their first use: one on CPU time hears of every switch.
  std::array<std::unique_ptr<SignalTimer>, 3> builtin_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TIMERS_SIGNAL_TIMERS_H_
