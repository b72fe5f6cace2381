// A one-shot or periodic timer on elapsed time or on CPU time.
//
// After an expiry the timer waits to be acknowledged, and then counts the
// periods that went by in one step. So a fast timer that nobody reads costs
// nothing, and its overruns are still exact.

#ifndef RTSHIM_OSMODEL_TIMERS_INTERVAL_TIMER_H_
#define RTSHIM_OSMODEL_TIMERS_INTERVAL_TIMER_H_

#include <cstdint>

#include "base/time.h"
#include "hal/core/core.h"
#include "hal/engine/event_queue.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/sched/observer.h"
#include "osmodel/sched/task.h"

namespace rtshim {

// What a timer counts.
struct TimerBase {
  enum class Kind : uint8_t { kElapsed, kProcessCpu, kTaskCpu };

  Duration Read(Dispatcher& dispatcher) const;

  Kind kind = Kind::kElapsed;
  const Task* task = nullptr;  // For kTaskCpu.
};

class IntervalTimer : private Event, private Observer {
 public:
  IntervalTimer(Dispatcher& dispatcher, TimerBase base);
  ~IntervalTimer() override;

  const TimerBase& base() const { return base_; }
  Duration interval() const { return interval_; }
  bool armed() const { return !expiry_.is_infinite(); }

  // Expires when the base reads `expiry`, and every `interval` after that
  // unless that is zero. The timer interrupt falls on `core`.
  void Arm(Duration expiry, Duration interval, CoreId core);
  void Disarm();
  // Moves the next expiry.
  void Shift(Duration by);
  // Zero if there is no further expiry.
  Duration Remaining() const;

  struct Expiries {
    int64_t count = 0;
    Duration latest;  // On the base.
  };
  // The expiries since the last call. Lets the timer go on.
  Expiries Acknowledge();

 protected:
  Duration expiry() const { return expiry_; }
  CoreId core() const { return core_; }
  void set_core(CoreId core) { core_ = core; }

 private:
  virtual void Expired() = 0;

  void Fire() final;
  void StateChanged(const Task& task, TaskState before) final;
  void Plan();

  Dispatcher& dispatcher_;
  const TimerBase base_;
  Duration expiry_ = Duration::Infinite();
  Duration interval_;
  CoreId core_ = 0;
  bool expired_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TIMERS_INTERVAL_TIMER_H_
