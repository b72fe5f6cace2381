#include "osmodel/timers/interval_timer.h"

#include <algorithm>

namespace rtshim {

Duration TimerBase::Read(Dispatcher& dispatcher) const {
  switch (kind) {
    case Kind::kProcessCpu:
      return dispatcher.TotalCpuTime();
    case Kind::kTaskCpu:
      return dispatcher.CpuTime(*task);
    default:
      return dispatcher.now().since_start();
  }
}

IntervalTimer::IntervalTimer(Dispatcher& dispatcher, TimerBase base)
    : dispatcher_(dispatcher), base_(base) {
  if (base.kind != TimerBase::Kind::kElapsed) dispatcher.AddObserver(*this);
}

IntervalTimer::~IntervalTimer() {
  Disarm();
  std::erase(dispatcher_.scheduler().observers(), static_cast<Observer*>(this));
}

void IntervalTimer::Arm(Duration expiry, Duration interval, CoreId core) {
  expiry_ = expiry;
  interval_ = interval;
  core_ = core;
  expired_ = false;
  Plan();
}

void IntervalTimer::Disarm() { Arm(Duration::Infinite(), Duration(), core_); }

void IntervalTimer::Shift(Duration by) {
  if (!armed() || expired_) return;
  expiry_ += by;
  Plan();
}

Duration IntervalTimer::Remaining() const {
  if (!armed() || (expired_ && interval_.is_zero())) return Duration();
  const Duration left = expiry_ - base_.Read(dispatcher_);
  if (!expired_) return std::max(left, Duration::Nanos(1));
  return interval_ - (Duration() - left) % interval_;
}

IntervalTimer::Expiries IntervalTimer::Acknowledge() {
  if (!expired_) return {};
  Expiries expiries{.count = 1, .latest = expiry_};
  if (interval_.is_zero()) {
    Disarm();
    return expiries;
  }
  const int64_t more = (base_.Read(dispatcher_) - expiry_) / interval_;
  expiries.count += more;
  expiries.latest += interval_ * more;
  Arm(expiries.latest + interval_, interval_, core_);
  return expiries;
}

// CPU time passes at the rate of the cores that count, so its timers are
// planned again whenever that rate may have changed.
void IntervalTimer::Plan() {
  int rate = 1;
  if (base_.kind == TimerBase::Kind::kProcessCpu) {
    rate = dispatcher_.scheduler().busy_cores();
  } else if (base_.kind == TimerBase::Kind::kTaskCpu) {
    rate = base_.task->state == TaskState::kRunning ? 1 : 0;
  }
  Time time = Time::Never();
  if (armed() && !expired_) {
    const Duration left = expiry_ - base_.Read(dispatcher_);
    if (left <= Duration()) {
      time = dispatcher_.now();
    } else if (rate > 0) {
      time = dispatcher_.now() + (left + Duration::Picos(rate - 1)) / rate;
    }
  }
  dispatcher_.events().Schedule(*this, time);
}

void IntervalTimer::StateChanged(const Task& /*task*/, TaskState /*before*/) {
  Plan();
}

void IntervalTimer::Fire() {
  // Interrupts may have taken some of the CPU time that was planned with.
  if (base_.Read(dispatcher_) < expiry_) {
    Plan();
    return;
  }
  expired_ = true;
  dispatcher_.scheduler().TimerInterrupt(core_);
  Expired();
}

}  // namespace rtshim
