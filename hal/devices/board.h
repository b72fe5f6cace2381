// All the hardware that a target describes beyond its cores, wired together.

#ifndef RTSHIM_HAL_DEVICES_BOARD_H_
#define RTSHIM_HAL_DEVICES_BOARD_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/status.h"
#include "hal/devices/device.h"
#include "hal/devices/wiring.h"

namespace rtshim {

class Board final : public Wiring {
 public:
  Board(const Target& target, EventQueue& events, BoardHost& host);

  // In the order of the target.
  const std::vector<std::unique_ptr<Device>>& devices() { return devices_; }

  // The device whose registers hold the physical `address`, if any.
  Device* DeviceAt(uint64_t address);

  bool Copy(Direction direction, uint64_t address,
            std::span<char> data) override;

  // Writes out what devices and probes have kept.
  Status Finish();

 private:
  std::vector<std::unique_ptr<Device>> devices_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_DEVICES_BOARD_H_
