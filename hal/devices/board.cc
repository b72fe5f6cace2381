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
    : Wiring(target, events, host) {
  for (const DeviceSettings& device : around().settings.devices) {
    devices_.push_back(kMakers[static_cast<int>(*device.type)](device, *this));
  }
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
    return host().CopyProgramMemory(direction, address, data);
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

Status Board::Finish() {
  Status status;
  for (const auto& device : devices_) status.Update(device->Finish());
  status.Update(around().probes.FlushTrace());
  return status;
}

}  // namespace rtshim
