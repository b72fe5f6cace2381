#include "shim/linux/timers.h"

#include <signal.h>
#include <sys/time.h>

#include <algorithm>
#include <array>
#include <climits>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "shim/simulation/delivery.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/processes.h"

namespace rtshim {
namespace {

std::vector<ClockTimer*>& CalendarTimers() {
  static auto& timers = *new std::vector<ClockTimer*>();
  return timers;
}

// Linux sends the signals of all timers that are due in one run of a kernel
// thread, and most of the first one's cost is that of starting the thread.
void StallForSignal(CoreId core) {
  static auto& busy_until = *new std::map<CoreId, Time>();
  const auto run = busy_until.find(core);
  const bool joins =
      run != busy_until.end() && TheKernel().now() <= run->second;
  busy_until[core] = TheKernel().scheduler().Stall(
      core, joins ? Costs().further_timer : Costs().timer_signal);
}

// A timer that sends a signal, or with the number 0 nothing.
class SignalTimer final : public ClockTimer, private SignalSource {
 public:
  SignalTimer(const Clock& clock, const siginfo_t& info, Thread* receiver)
      : ClockTimer(clock), info_(info), receiver_(receiver) {}
  ~SignalTimer() override { SignalTimer::Forget(); }

  int overruns() const { return info_.si_overrun; }

 private:
  void Expired() override {
    if (info_.si_signo == 0) return;
    Signal signal = FromSiginfo(info_);
    signal.source = this;
    StallForSignal(core());
    if (!SendSignal(signal, receiver_, core())) Acknowledge();
  }

  void Taken(Signal& signal) override {
    set_core(std::max(Worker::Current().thread->core, 0));
    const Expiries expiries = Acknowledge();
    if (info_.si_code == SI_TIMER) {
      info_.si_overrun =
          static_cast<int>(std::clamp<int64_t>(expiries.count - 1, 0, INT_MAX));
    }
    signal = FromSiginfo(info_);
    if (expiries.count > 0 && !interval().is_zero() &&
        base().kind == TimerBase::Kind::kElapsed) {
      signal.release = Time() + expiries.latest;
      signal.period = interval();
    }
  }

  void Forget() override {
    info_.si_overrun = 0;
    TheProcess().signals.Withdraw(*this, receiver_);
  }

  siginfo_t info_;
  Thread* receiver_;
};

struct Timers {
  std::map<int, std::unique_ptr<SignalTimer>> by_id;
  int next_id = 0;
  std::array<std::unique_ptr<SignalTimer>, 3> interval_timers;
};

Timers& TheTimers() {
  static Timers& timers = []() -> Timers& {
    AtFork([] { TheTimers() = Timers(); });
    TheProcess().has_caught_alarm = [] {
      return AlarmTimer().armed() && IsCaught(TheProcess().actions[SIGALRM]);
    };
    return *new Timers();
  }();
  return timers;
}

SignalTimer* FindTimer(Thread& self, int id) {
  Charge(self, Costs().system_call);
  const auto found = TheTimers().by_id.find(id);
  return found == TheTimers().by_id.end() ? nullptr : found->second.get();
}

ClockTimer* FindIntervalTimer(int which) {
  constexpr std::array<int, 3> kSignals = {SIGALRM, SIGVTALRM, SIGPROF};
  if (which < ITIMER_REAL || which > ITIMER_PROF) return nullptr;
  std::unique_ptr<SignalTimer>& timer = TheTimers().interval_timers[which];
  if (timer == nullptr) {
    Clock clock;
    if (which != ITIMER_REAL) clock.base.kind = TimerBase::Kind::kProcessCpu;
    timer = std::make_unique<SignalTimer>(
        clock, ToSiginfo({.number = kSignals[which], .code = SI_KERNEL}),
        nullptr);
  }
  return timer.get();
}

itimerval ToItimerval(const itimerspec& setting) {
  itimerval result{ToTimeval(setting.it_interval), ToTimeval(setting.it_value)};
  // Zero would say that it is not armed.
  if (!timerisset(&result.it_value) && setting.it_value.tv_nsec != 0) {
    result.it_value.tv_usec = 1;
  }
  return result;
}

}  // namespace

ClockTimer::ClockTimer(const Clock& clock)
    : IntervalTimer(TheKernel(), clock.base), clock_(clock) {
  if (clock.calendar) CalendarTimers().push_back(this);
}

ClockTimer::~ClockTimer() { std::erase(CalendarTimers(), this); }

void ClockTimer::CalendarJumped(Duration jump) {
  for (ClockTimer* timer : CalendarTimers()) {
    if (!timer->set_for_date_) continue;
    timer->Shift(Duration() - jump);
    timer->DateChanged();
  }
}

itimerspec ClockTimer::Get() const {
  return {ToTimespec(interval()),
          ToTimespec(Remaining() + Duration::Picos(999))};
}

int64_t ClockTimer::Set(Thread& self, bool absolute, const itimerspec* setting,
                        itimerspec* old) {
  if (setting == nullptr) return -EINVAL;
  const itimerspec next = *setting;
  if (!IsValid(next.it_value) || !IsValid(next.it_interval)) return -EINVAL;
  if (old != nullptr) *old = Get();
  Forget();
  set_for_date_ = absolute;
  const Duration value = ToDuration(next.it_value);
  if (value.is_zero()) {
    Disarm();
  } else {
    Arm(absolute ? clock_.OnBase(next.it_value)
                 : base().Read(TheKernel()) + value,
        ToDuration(next.it_interval), self.core);
  }
  return 0;
}

ClockTimer& AlarmTimer() { return *FindIntervalTimer(ITIMER_REAL); }

SYSTEM_CALL(timer_create, clockid_t clock_id, const sigevent* event, int* id) {
  Charge(self, Costs().system_call);
  const std::optional<Clock> clock = Clock::Of(clock_id, self);
  if (!clock.has_value()) return -EINVAL;
  Timers& timers = TheTimers();
  siginfo_t info = ToSiginfo({.number = SIGALRM, .code = SI_TIMER});
  info.si_timerid = info.si_value.sival_int = timers.next_id;
  Thread* receiver = nullptr;
  if (event != nullptr) {
    const int notify = event->sigev_notify;
    info.si_signo = notify == SIGEV_NONE ? 0 : event->sigev_signo;
    info.si_value = event->sigev_value;
    if (notify == SIGEV_THREAD_ID) {
      receiver = TheProcess().ThreadByTid(event->_sigev_un._tid);
      if (receiver == nullptr) return -EINVAL;
    } else if (notify < SIGEV_SIGNAL || notify > SIGEV_THREAD) {
      return -EINVAL;
    }
    if (notify != SIGEV_NONE &&
        (info.si_signo < 1 || info.si_signo > kLastSignal)) {
      return -EINVAL;
    }
  }
  *id = timers.next_id++;
  timers.by_id[*id] = std::make_unique<SignalTimer>(*clock, info, receiver);
  return 0;
}

SYSTEM_CALL(timer_delete, int id) {
  Charge(self, Costs().system_call);
  return TheTimers().by_id.erase(id) == 1 ? 0 : -EINVAL;
}

SYSTEM_CALL(timer_settime, int id, int flags, const itimerspec* setting,
            itimerspec* old) {
  SignalTimer* timer = FindTimer(self, id);
  if (timer == nullptr) return -EINVAL;
  return timer->Set(self, (flags & TIMER_ABSTIME) != 0, setting, old);
}

SYSTEM_CALL(timer_gettime, int id, itimerspec* setting) {
  const SignalTimer* timer = FindTimer(self, id);
  if (timer == nullptr) return -EINVAL;
  if (setting == nullptr) return -EFAULT;
  *setting = timer->Get();
  NotePoll(self);
  return 0;
}

SYSTEM_CALL(timer_getoverrun, int id) {
  const SignalTimer* timer = FindTimer(self, id);
  return timer == nullptr ? -EINVAL : timer->overruns();
}

SYSTEM_CALL(setitimer, int which, const itimerval* given, itimerval* old) {
  Charge(self, Costs().system_call);
  ClockTimer* timer = FindIntervalTimer(which);
  if (timer == nullptr) return -EINVAL;
  const itimerval next = given != nullptr ? *given : itimerval{};
  const itimerspec setting{ToTimespec(next.it_interval),
                           ToTimespec(next.it_value)};
  itimerspec before{};
  const int64_t result = timer->Set(self, false, &setting, &before);
  if (result == 0 && old != nullptr) *old = ToItimerval(before);
  return result;
}

SYSTEM_CALL(getitimer, int which, itimerval* setting) {
  Charge(self, Costs().system_call);
  const ClockTimer* timer = FindIntervalTimer(which);
  if (timer == nullptr) return -EINVAL;
  if (setting == nullptr) return -EFAULT;
  *setting = ToItimerval(timer->Get());
  NotePoll(self);
  return 0;
}

SYSTEM_CALL(alarm, unsigned seconds) {
  Charge(self, Costs().system_call);
  const itimerspec setting{{}, {seconds, 0}};
  itimerspec before{};
  AlarmTimer().Set(self, false, &setting, &before);
  // The nearest second, but not zero for one that was pending.
  const timespec& left = before.it_value;
  const bool up = left.tv_nsec >= kNanosPerSecond / 2 ||
                  (left.tv_sec == 0 && left.tv_nsec != 0);
  return left.tv_sec + (up ? 1 : 0);
}

}  // namespace rtshim
