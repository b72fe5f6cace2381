// A timer that counts down once or again and again, and a free-running counter.

#include <algorithm>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

enum Register : int64_t {
  kControl = 0x00,
  kLoad = 0x08,
  kValue = 0x0c,
  kCounter = 0x10,
  kFrequency = 0x18,
  kExpiries = 0x1c,
};
constexpr uint32_t kEnable = 1;
constexpr uint32_t kPeriodic = 2;

class Timer final : public RegisterDevice {
 public:
  Timer(const DeviceSettings& settings, Wiring& wiring)
      : RegisterDevice(settings, wiring),
        clock_(settings.clock.value_or(Frequency(1'000'000))),
        alarm_(around_.timeline, [this] { Expire(); }),
        expiries_(probe_.count("expiries")) {
    if (!settings.arrivals.period) return;
    interval_ = *settings.arrivals.period;
    load_ =
        static_cast<uint32_t>(std::min<uint64_t>(Ticks(interval_), UINT32_MAX));
    Control(kEnable | kPeriodic);
  }

  bool IsSteady(int64_t offset) const override {
    return offset < kValue || offset >= kFrequency;
  }

 private:
  uint64_t Ticks(Duration time) const {
    return static_cast<__int128>(time.picos()) * clock_.hertz() /
           1'000'000'000'000;
  }

  void Control(uint32_t control) {
    control_ = control & (kEnable | kPeriodic);
    alarm_.Set((control & kEnable) != 0 && !interval_.is_zero()
                   ? around_.now() + interval_
                   : Time::Never());
  }

  void Expire() {
    ++expiries_;
    Control((control_ & kPeriodic) != 0 ? control_ : 0);
    Announce();
  }

  std::optional<uint32_t> ReadRegister(int64_t offset) override {
    switch (offset) {
      case kControl:
        return control_;
      case kStatus:
        return status() | (alarm_.scheduled() ? uint32_t{kBusy} : 0);
      case kLoad:
        return load_;
      case kValue:
        return alarm_.scheduled() ? Ticks(alarm_.time() - around_.now()) : 0;
      case kCounter:
      case kCounter + 4:
        return Half(Ticks(around_.now().since_start()), offset);
      case kFrequency:
        return clock_.hertz();
      case kExpiries:
        return expiries_;
      default:
        return std::nullopt;
    }
  }

  bool WriteRegister(int64_t offset, uint32_t value) override {
    switch (offset) {
      case kControl:
        Control(value);
        return true;
      case kStatus:
        ClearStatus(value);
        return true;
      case kLoad:
        load_ = value;
        interval_ = clock_.ToDuration(Cycles{value});
        return true;
      default:
        return false;
    }
  }

  const Frequency clock_;
  Alarm alarm_;
  int64_t& expiries_;
  uint32_t control_ = 0;
  uint32_t load_ = 0;
  Duration interval_;
};

}  // namespace

std::unique_ptr<Device> MakeTimer(const DeviceSettings& settings,
                                  Wiring& wiring) {
  return std::make_unique<Timer>(settings, wiring);
}

}  // namespace rtshim
