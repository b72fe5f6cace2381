// POSIX timers, setitimer and alarm.

#include "shim/linux/timers.h"

#include <signal.h>
#include <sys/time.h>

#include <ctime>
#include <optional>

#include "shim/linux/clocks.h"
#include "shim/linux/handler.h"

namespace rtshim {
namespace {

SignalTimer* FindTimer(GuestThread& self, int id) {
  self.PayForSystemCall();
  return self.process().timers().Find(id);
}

ClockTimer* FindBuiltinTimer(GuestThread& self, int which) {
  self.PayForSystemCall();
  if (which < ITIMER_REAL || which > ITIMER_PROF) return nullptr;
  return &self.process().timers().Get(
      static_cast<SignalTimers::Builtin>(which));
}

itimerval ToItimerval(const TimerSetting& setting) {
  itimerval result{ToTimeval(setting.interval), ToTimeval(setting.value)};
  // Zero would say that it is not armed.
  if (!timerisset(&result.it_value) && setting.value.nanos != 0) {
    result.it_value.tv_usec = 1;
  }
  return result;
}

// Nothing if the event is not valid.
std::optional<SignalTimers::Notification> NotificationFor(
    Process& process, const SignalEvent& event) {
  if (event.notify == SIGEV_NONE) return {{.signal = 0}};
  Thread* receiver = nullptr;
  if (event.notify == SIGEV_THREAD_ID) {
    receiver = process.ThreadByTid(event.tid);
    if (receiver == nullptr) return std::nullopt;
  } else if (event.notify != SIGEV_SIGNAL && event.notify != SIGEV_THREAD) {
    return std::nullopt;
  }
  if (event.signal < 1 || event.signal > kLastSignal) return std::nullopt;
  return {{event.signal, event.value, receiver}};
}

}  // namespace

SYSTEM_CALL(timer_create, clockid_t clock_id, GuestPtr<SignalEvent> event,
            GuestPtr<int32_t> id) {
  self.PayForSystemCall();
  const std::optional<Clock> clock = ClockOf(self, clock_id);
  const auto notification =
      event ? NotificationFor(self.process(), self.Read(event))
            : SignalTimers::Notification();
  if (!clock || !notification) return -EINVAL;
  self.Write(id, self.process().timers().Create(*clock, *notification));
  return 0;
}

SYSTEM_CALL(timer_delete, int id) {
  self.PayForSystemCall();
  return self.process().timers().Delete(id) ? 0 : -EINVAL;
}

SYSTEM_CALL(timer_settime, int id, int flags, GuestPtr<TimerSetting> setting,
            GuestPtr<TimerSetting> old) {
  SignalTimer* timer = FindTimer(self, id);
  if (timer == nullptr) return -EINVAL;
  return SetTimer(self, *timer, (flags & TIMER_ABSTIME) != 0, setting, old);
}

SYSTEM_CALL(timer_gettime, int id, GuestPtr<TimerSetting> setting) {
  const SignalTimer* timer = FindTimer(self, id);
  if (timer == nullptr) return -EINVAL;
  if (!setting) return -EFAULT;
  self.Write(setting, timer->Get());
  self.NotePoll();
  return 0;
}

SYSTEM_CALL(timer_getoverrun, int id) {
  const SignalTimer* timer = FindTimer(self, id);
  return timer == nullptr ? -EINVAL : timer->overruns();
}

SYSTEM_CALL(setitimer, int which, GuestPtr<itimerval> given,
            GuestPtr<itimerval> old) {
  ClockTimer* timer = FindBuiltinTimer(self, which);
  if (timer == nullptr) return -EINVAL;
  const itimerval next = self.ReadIfGiven(given).value_or(itimerval{});
  const TimerSetting before = timer->Get();
  const Error error =
      timer->Set({ToClockTime(next.it_interval), ToClockTime(next.it_value)},
                 /*absolute=*/false, self.core());
  if (error != Error::kNone) return ToResult(error);
  self.WriteIfWanted(old, ToItimerval(before));
  NoteTimerSet(self, *timer, /*absolute=*/false);
  return 0;
}

SYSTEM_CALL(getitimer, int which, GuestPtr<itimerval> setting) {
  const ClockTimer* timer = FindBuiltinTimer(self, which);
  if (timer == nullptr) return -EINVAL;
  if (!setting) return -EFAULT;
  self.Write(setting, ToItimerval(timer->Get()));
  self.NotePoll();
  return 0;
}

SYSTEM_CALL(alarm, unsigned seconds) {
  self.PayForSystemCall();
  return self.process().timers().SetAlarm(seconds, self.core());
}

}  // namespace rtshim
