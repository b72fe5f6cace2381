// timerfd. Reading a periodic one marks the jobs of the thread.

#include <sys/timerfd.h>

#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "shim/simulation/periodic.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"
#include "shim/linux/timers.h"

namespace rtshim {
namespace {

class TimerFile final : public ModelFile, public ClockTimer {
 public:
  using ClockTimer::ClockTimer;

  void set_cancel_on_set(bool cancel) { cancel_on_set_ = cancel; }

  int64_t Read(Thread& self, std::span<char> buffer) override {
    if (buffer.size() < sizeof(int64_t)) return -EINVAL;
    SetReadable(false);
    set_core(self.core);
    const Expiries expiries = Acknowledge();
    if (std::exchange(cancelled_, false)) return -ECANCELED;
    if (expiries.count == 0) {
      EndJobAt(self, JobBoundary::kFileWait);
      return -EAGAIN;
    }
    std::memcpy(buffer.data(), &expiries.count, sizeof(int64_t));
    if (!interval().is_zero()) {
      BeginJobAt(self, JobBoundary::kFileWait, Time() + expiries.latest,
                 interval());
    }
    return sizeof(int64_t);
  }

 private:
  void Expired() override {
    SetReadable(true);
    TheProcess().outside.Recheck(core());
  }

  void Forget() override {
    cancelled_ = false;
    SetReadable(false);
  }

  void DateChanged() override {
    cancelled_ = cancel_on_set_;
    if (cancelled_) SetReadable(true);
  }

  bool cancel_on_set_ = false;
  bool cancelled_ = false;
};

TimerFile* TimerAt(int fd) {
  return dynamic_cast<TimerFile*>(FileAt(fd).model.get());
}

}  // namespace

SYSTEM_CALL(timerfd_create, clockid_t id, int flags) {
  const std::optional<Clock> clock = Clock::Of(id, self);
  if (!clock.has_value() || clock->counts_cpu_time()) return -EINVAL;
  return AfterHostCall(
      self, ModelFile::Open(std::make_shared<TimerFile>(*clock), flags,
                            Partner::kThread));
}

// The host finds the right error for any other file.
SYSTEM_CALL(timerfd_settime, int fd, int flags, const itimerspec* setting,
            itimerspec* old) {
  TimerFile* timer = TimerAt(fd);
  if (timer == nullptr) return PassToHost(self);
  if ((flags & ~(TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET)) != 0)
    return -EINVAL;
  timer->set_cancel_on_set((flags & TFD_TIMER_CANCEL_ON_SET) != 0);
  return AfterHostCall(
      self, timer->Set(self, (flags & TFD_TIMER_ABSTIME) != 0, setting, old));
}

SYSTEM_CALL(timerfd_gettime, int fd, itimerspec* setting) {
  const TimerFile* timer = TimerAt(fd);
  if (timer == nullptr || setting == nullptr) return PassToHost(self);
  *setting = timer->Get();
  NotePoll(self);
  return AfterHostCall(self, 0);
}

}  // namespace rtshim
