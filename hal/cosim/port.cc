#include "hal/cosim/port.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <utility>

#include "base/host/process.h"

namespace rtshim {
namespace {

constexpr Duration kInstant = Duration::Picos(1);
constexpr Duration kFirstUpdatePeriod = Duration::Micros(100);
constexpr int64_t kRetuneNs = 5'000'000;
constexpr int kMillisForModelsToEnd = 5000;

bool IsOnBackplane(const DeviceSettings& device) {
  return device.type == DeviceType::kSystemc ||
         device.type == DeviceType::kSharedMemory ||
         device.type == DeviceType::kMailbox;
}

int64_t SharedBytes(const DeviceSettings& device) {
  if (device.type != DeviceType::kSharedMemory) return 0;
  return int64_t{sizeof(Time)} + (device.size + 7) / 8 * 8;
}

// The sum of `amount` over the devices before `device`.
int64_t SumBefore(const HardwareSettings& settings,
                  const DeviceSettings& device, auto amount) {
  int64_t sum = 0;
  for (const DeviceSettings* other = settings.devices.data(); other != &device;
       ++other) {
    sum += amount(*other);
  }
  return sum;
}

Seating Join(const HardwareSettings& settings, PortHost& host) {
  SegmentPlan plan{.settings = settings.backplane, .models = {}};
  std::string agreed =
      absl::StrCat(plan.settings.processors, " ", plan.settings.latency.picos(),
                   " ", plan.settings.interrupt_check.picos());
  int channel = 0;
  for (const DeviceSettings& device : settings.devices) {
    if (!IsOnBackplane(device)) continue;
    absl::StrAppend(&agreed, " ", device.name, " ",
                    static_cast<int>(*device.type), " ", device.size);
    plan.shared_bytes += SharedBytes(device);
    if (device.type == DeviceType::kSystemc) {
      plan.models.push_back(
          {device.name, device.command, channel, device.processor.value_or(0)});
    }
    ++channel;
  }
  plan.fingerprint = std::hash<std::string>()(agreed);
  Seating seating = SeatProcessor(plan);
  if (seating.segment == nullptr) host.Fail(seating.error);
  return seating;
}

}  // namespace

bool Port::IsNeeded(const HardwareSettings& settings) {
  return settings.backplane.processors > 1 ||
         std::ranges::any_of(settings.devices, IsOnBackplane);
}

Port::Port(Surroundings& around, PortHost& host)
    : around_(around),
      host_(host),
      settings_(around.settings.backplane),
      member_(Join(around.settings, host), host),
      update_period_(settings_.update_period.value_or(kFirstUpdatePeriod)) {
  open_until_ = around.now();
  member_.ExchangePaces(around.now(), update_period_);
  member_.AwaitOthers(settings_.patience);
  host_.LimitStretches(update_period_);
  retune_at_ns_ = kRetuneNs;
}

int Port::Listen(const DeviceSettings& device, Receiver receiver) {
  const auto channel =
      static_cast<int>(SumBefore(around_.settings, device, IsOnBackplane));
  listeners_[channel] = std::move(receiver);
  return channel;
}

int Port::MemberOf(const DeviceSettings& device) const {
  const auto is_model = [](const DeviceSettings& other) {
    return other.type == DeviceType::kSystemc;
  };
  return settings_.processors +
         static_cast<int>(SumBefore(around_.settings, device, is_model));
}

Port::SharedMemory Port::SharedMemoryOf(const DeviceSettings& device) {
  char* const start = member_.segment().shared_bytes() +
                      SumBefore(around_.settings, device, SharedBytes);
  return {reinterpret_cast<Time*>(start), start + sizeof(Time)};
}

void Port::Send(int to, const Message& message) {
  member_.Send(to, message, around_.now());
  // The receiver may answer earlier than anything that was possible before.
  open_until_ = around_.now();
}

void Port::Ask(int to, Message request, Receiver on_reply) {
  request.request = ++requests_;
  unanswered_[request.request] = std::move(on_reply);
  Send(to, request);
}

void Port::Open(Time next) {
  Retune();
  const Time safe = member_.Advance(next, !unanswered_.empty());
  const Time due = member_.next_due();
  // Only when nothing of this processor's own comes first, which makes the
  // order among events of one instant independent of the host.
  while (due <= std::min(next, safe) && !due.is_never() &&
         member_.next_due() == due) {
    around_.timeline.After(
        std::max(due - around_.now(), Duration()),
        [this, message = member_.TakeNext()] { Dispatch(message); });
  }
  const Time from = std::min(next, due);
  open_until_ = std::max(
      around_.now(), std::min({safe, member_.next_due() - kInstant,
                               from + (update_period_ - update_period_ / 16)}));
}

void Port::Dispatch(const Message& message) {
  if (message.kind == Message::Kind::kReply) {
    unanswered_.extract(message.request).mapped()(message);
  } else {
    listeners_[message.channel](message);
  }
}

void Port::Retune() {
  const int64_t host_ns = member_.host_ns();
  if (host_ns < retune_at_ns_) return;
  retune_at_ns_ = host_ns + kRetuneNs;
  const std::vector<Pace> paces =
      member_.ExchangePaces(around_.now(), update_period_);
  if (settings_.update_period) return;
  update_period_ = BestUpdatePeriod(paces, settings_.interrupt_check);
  host_.LimitStretches(update_period_);
}

Port::Figures Port::Leave(const std::string& failure) {
  Figures figures{
      .update_period = update_period_,
      .null_messages = member_.null_messages(),
      .predicted_speed = 0,
      .measured_speed = around_.now().since_start().seconds() * 1e9 /
                        static_cast<double>(member_.host_ns()),
      .paces = member_.ExchangePaces(around_.now(), update_period_)};
  figures.predicted_speed =
      PredictSpeed(figures.paces, update_period_, settings_.interrupt_check);
  member_.Leave(around_.now(), failure);
  const Segment& segment = member_.segment();
  int millis = 0;
  for (int i = segment.processors; i < segment.members; ++i) {
    while (failure.empty() && segment.ProcessorsAreGone() &&
           !segment.seats[i].ended && ++millis < kMillisForModelsToEnd) {
      host::Sleep(1'000'000);
    }
  }
  return figures;
}

}  // namespace rtshim
