// All the hardware that a target describes beyond its cores, wired together.

#ifndef RTSHIM_HAL_DEVICES_BOARD_H_
#define RTSHIM_HAL_DEVICES_BOARD_H_

#include <absl/functional/function_ref.h>
#include <absl/status/status.h>

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "hal/backplane/port.h"
#include "hal/devices/bus.h"
#include "hal/devices/device.h"
#include "hal/engine/event_queue.h"
#include "hal/interrupts/interrupt_lines.h"
#include "hal/parts/surroundings.h"
#include "hal/resources/network.h"
#include "hal/target.h"

namespace rtshim {

// What the hardware needs of the process that it is simulated in.
class BoardHost : public PortHost {
 public:
  // Reads or writes the program's memory. False if `address` is not such.
  virtual bool CopyProgramMemory(Direction direction, uint64_t address,
                                 std::span<char> data) = 0;
  // The stream of a device without an interrupt may have become ready.
  virtual void StreamChanged(Device& device) = 0;
  // Runs a plug-in's code, which may need a deep stack and its own TLS.
  virtual void RunForeign(absl::FunctionRef<void()> work) = 0;
  virtual void Warn(const std::string& message) = 0;
};

class Board {
 public:
  // Whatever goes wrong, here or later, goes to `host.Fail()`.
  Board(const Target& target, EventQueue& events, BoardHost& host);

  BoardHost& host() { return host_; }
  Surroundings& around() { return around_; }
  InterruptLines& interrupts() { return interrupts_; }
  Network& network() { return network_; }
  // Null if nothing is connected to a backplane.
  Port* port() { return port_ ? &*port_ : nullptr; }
  // In the order of the target.
  const std::vector<std::unique_ptr<Device>>& devices() { return devices_; }

  Bus* FindBus(const std::string& name);
  // The device whose registers hold the physical `address`, if any.
  Device* DeviceAt(uint64_t address);

  // The memory access of a DMA transfer. An address is physical if a device has
  // it, and otherwise the program's own, as behind an IOMMU.
  bool Copy(Direction direction, uint64_t address, std::span<char> data);

  // Writes out what devices and probes have kept.
  absl::Status Finish();

 private:
  BoardHost& host_;
  Surroundings around_;
  InterruptLines interrupts_;
  Network network_;
  std::deque<Bus> buses_;
  std::optional<Port> port_;
  std::vector<std::unique_ptr<Device>> devices_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_DEVICES_BOARD_H_
