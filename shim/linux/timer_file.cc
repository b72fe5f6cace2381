// timerfd.

#include <sys/timerfd.h>

#include <cerrno>
#include <cstdint>
#include <cstring>
#include <ctime>
#include <memory>
#include <optional>
#include <span>

#include "osmodel/timers/readable_timer.h"
#include "shim/linux/clocks.h"
#include "shim/linux/handler.h"
#include "shim/linux/timers.h"

namespace rtshim {
namespace {

class TimerFile final : public ModelFile, public ReadableTimer {
 public:
  TimerFile(GuestThread& self, const Clock& clock)
      : ModelFile(self.files()),
        ReadableTimer(clock),
        host_waits_(self.host_waits()) {}

  int64_t Read(SimulatedThread& self, std::span<char> buffer) override {
    int64_t count = 0;
    if (buffer.size() < sizeof(count)) return -EINVAL;
    const Error error = TakeExpiries(self, count, expiry_);
    if (error != Error::kNone) return ToResult(error);
    std::memcpy(buffer.data(), &count, sizeof(count));
    return sizeof(count);
  }

  void BeginJobs(Caller& self, PlaceId loop, bool waits) override {
    BeginJobAt(self, loop, expiry_, waits);
  }

 private:
  void ReadinessChanged(bool readable) override { SetReadable(readable); }
  void WakeReaders(CoreId from) override { host_waits_.Recheck(from); }

  HostWaits& host_waits_;
  Expiry expiry_;
};

}  // namespace

SYSTEM_CALL(timerfd_create, clockid_t id, int flags) {
  const std::optional<Clock> clock = ClockOf(self, id);
  if (!clock || clock->counts_cpu_time()) return -EINVAL;
  return self.AfterHostCall(ModelFile::Open(
      std::make_shared<TimerFile>(self, *clock), flags, Partner::kThread));
}

// The host finds the right error for any other file.
SYSTEM_CALL(timerfd_settime, int fd, int flags, GuestPtr<TimerSetting> setting,
            GuestPtr<TimerSetting> old) {
  const auto timer = self.files().ModelAt<TimerFile>(fd);
  if (timer == nullptr) return self.PassToHost();
  if ((flags & ~(TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET)) != 0)
    return -EINVAL;
  timer->set_cancel_on_set((flags & TFD_TIMER_CANCEL_ON_SET) != 0);
  return self.AfterHostCall(
      SetTimer(self, *timer, (flags & TFD_TIMER_ABSTIME) != 0, setting, old));
}

SYSTEM_CALL(timerfd_gettime, int fd, GuestPtr<TimerSetting> setting) {
  const auto timer = self.files().ModelAt<TimerFile>(fd);
  if (timer == nullptr || !setting) return self.PassToHost();
  self.Write(setting, timer->Get());
  self.NotePoll();
  return self.AfterHostCall(0);
}

}  // namespace rtshim
