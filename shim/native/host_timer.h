// The host timer behind the watchdog.

#ifndef RTSHIM_SHIM_NATIVE_HOST_TIMER_H_
#define RTSHIM_SHIM_NATIVE_HOST_TIMER_H_

#include <signal.h>

#include <cstdint>
#include <ctime>

#include "base/host/call.h"

namespace rtshim {

class HostTimer {
 public:
  // Debuggers pass this one on without stopping. The program's own use of it
  // stays inside the model.
  static constexpr int kSignal = SIGVTALRM;

  int64_t period_ns() const { return period_ns_; }

  // False if the host refuses. A forked child must start it again.
  bool Start(int64_t period_ns) {
    sigevent event{};
    event.sigev_notify = SIGEV_SIGNAL;
    event.sigev_signo = kSignal;
    if (host::Call(SYS_timer_create, CLOCK_MONOTONIC, &event, &id_) < 0)
      return false;
    period_ns_ = period_ns;
    Resume();
    return true;
  }
  void Pause() const { Set(0); }
  void Resume() const { Set(period_ns_); }

 private:
  void Set(int64_t nanos) const {
    const itimerspec setting{{0, nanos}, {0, nanos}};
    host::Call(SYS_timer_settime, id_, 0, &setting, nullptr);
  }

  int id_ = -1;
  int64_t period_ns_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_HOST_TIMER_H_
