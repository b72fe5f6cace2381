// The program's side of a hardware scheduler that feeds its threads.
//
// Each open file that can be read is one unit of the resource. A read ends the
// unit's job, if it has one, and takes the next. A write submits new jobs.

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>
#include <vector>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

constexpr int64_t kWaiting = 0x08;
constexpr int64_t kInService = 0x0c;

// A job as the program reads and writes it.
struct Item {
  uint64_t tag;
  uint32_t size;
  uint16_t queue;
  uint16_t priority;
};

class HardwareScheduler final : public RegisterDevice, public Stream {
 public:
  HardwareScheduler(const DeviceSettings& settings, Wiring& wiring)
      : RegisterDevice(settings, wiring),
        resource_(wiring.network().resource(settings.resource)),
        units_(resource_.units()),
        step_(IndexOf(around_.settings.steps, settings.step)) {
    if (step_ < 0) step_ = wiring.network().AddStep(resource_, Duration());
    wiring.network().SetServer(
        settings.resource,
        [this](int unit, const Work& work, std::function<void()> finished) {
          units_[unit].unread = work;
          units_[unit].finished = std::move(finished);
          if (unit != reading_) Announce();
        });
  }

  Stream* stream() override { return this; }
  bool IsSteady(int64_t /*offset*/) const override { return true; }

  // Clients beyond the units can only write.
  int Open(bool reads) override {
    if (!reads) return resource_.units();
    const auto free = std::ranges::find(units_, false, &Unit::open);
    if (free == units_.end()) return -EBUSY;
    free->open = true;
    const auto unit = static_cast<int>(free - units_.begin());
    if (!free->finished) resource_.SetAttended(unit, true);
    return unit;
  }

  // A job that was never read stays for the unit's next reader.
  void Close(int client) override {
    if (client == resource_.units()) return;
    units_[client].open = false;
    resource_.SetAttended(client, false);
    FinishJob(units_[client]);
  }

  bool IsReady(int client, Direction direction) const override {
    return direction == Direction::kWrite ||
           (client < resource_.units() && units_[client].unread);
  }

  int64_t Read(int client, std::span<char> data) override {
    if (data.size() < sizeof(Item)) return -EINVAL;
    Unit& unit = units_[client];
    reading_ = client;
    FinishJob(unit);
    resource_.SetAttended(client, true);
    reading_ = -1;
    if (!unit.unread) return -EAGAIN;
    const Work work = *std::exchange(unit.unread, std::nullopt);
    const Item item{
        work.tag,
        static_cast<uint32_t>(std::min<int64_t>(work.size, UINT32_MAX)),
        static_cast<uint16_t>(work.queue),
        static_cast<uint16_t>(work.priority)};
    std::memcpy(data.data(), &item, sizeof(item));
    return sizeof(item);
  }

  int64_t Write(int /*client*/, std::span<const char> data) override {
    if (data.size() % sizeof(Item) != 0) return -EINVAL;
    for (size_t at = 0; at < data.size(); at += sizeof(Item)) {
      Item item{};
      std::memcpy(&item, &data[at], sizeof(item));
      wiring_.network().Submit(
          step_, {item.tag, item.size, item.priority, item.queue}, nullptr);
    }
    return std::ssize(data);
  }

 private:
  struct Unit {
    bool open = false;
    std::optional<Work> unread;
    std::function<void()> finished;
  };

  static void FinishJob(Unit& unit) {
    if (unit.finished && !unit.unread) std::exchange(unit.finished, nullptr)();
  }

  std::optional<uint32_t> ReadRegister(int64_t offset) override {
    if (offset == kStatus) return status();
    if (offset == kWaiting) return resource_.waiting();
    if (offset == kInService) return resource_.in_use();
    return std::nullopt;
  }

  bool WriteRegister(int64_t offset, uint32_t value) override {
    if (offset == kStatus) ClearStatus(value);
    return offset == kStatus;
  }

  Resource& resource_;
  std::vector<Unit> units_;
  int step_;
  int reading_ = -1;
};

}  // namespace

std::unique_ptr<Device> MakeScheduler(const DeviceSettings& settings,
                                      Wiring& wiring) {
  return std::make_unique<HardwareScheduler>(settings, wiring);
}

}  // namespace rtshim
