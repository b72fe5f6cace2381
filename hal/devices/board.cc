#include "hal/devices/board.h"

#include <array>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

// In the order of DeviceType.
constexpr std::array kMakers = {MakeTimer,        MakeSource,    MakeSink,
                                MakeAccelerator,  MakeScheduler, MakeMemory,
                                MakeGicRegisters, MakePlugin,    MakeSystemc,
                                MakeSharedMemory, MakeMailbox};

}  // namespace

Board::Board(const Target& target, EventQueue& events, BoardHost& host)
    : host_(host),
      around_(
          target, events, [&host](const std::string& text) { host.Warn(text); },
          [&host](const std::string& text) { host.Fail(text); }),
      interrupts_(around_),
      network_(around_, interrupts_) {
  if (const absl::Status trace = around_.probes.CheckTrace(); !trace.ok()) {
    host.Fail("probes.trace: " + std::string(trace.message()));
  }
  for (const BusSettings& bus : around_.settings.buses) {
    buses_.emplace_back(bus, around_);
  }
  if (Port::IsNeeded(around_.settings)) port_.emplace(around_, host);
  for (const DeviceSettings& device : around_.settings.devices) {
    devices_.push_back(kMakers[static_cast<int>(*device.type)](device, *this));
  }
}

Bus* Board::FindBus(const std::string& name) {
  const int index = IndexOf(around_.settings.buses, name);
  return index < 0 ? nullptr : &buses_[index];
}

Device* Board::DeviceAt(uint64_t address) {
  for (const auto& device : devices_) {
    const DeviceSettings& settings = device->settings();
    if (settings.address &&
        address - *settings.address < static_cast<uint64_t>(settings.size)) {
      return device.get();
    }
  }
  return nullptr;
}

bool Board::Copy(Direction direction, uint64_t address, std::span<char> data) {
  Device* device = DeviceAt(address);
  if (device == nullptr) {
    return host_.CopyProgramMemory(direction, address, data);
  }
  const DeviceSettings& settings = device->settings();
  Transaction transaction{
      direction, static_cast<int64_t>(address) - *settings.address, data};
  if ((settings.type != DeviceType::kMemory &&
       settings.type != DeviceType::kSharedMemory) ||
      transaction.offset + std::ssize(data) > settings.size) {
    return false;
  }
  device->Perform(transaction, [] {});
  return true;
}

absl::Status Board::Finish() {
  absl::Status status;
  for (const auto& device : devices_) status.Update(device->Finish());
  status.Update(around_.probes.FlushTrace());
  return status;
}

}  // namespace rtshim
