// What a device is connected to: buses, interrupt lines, the resource network,
// the backplane and the host.

#ifndef RTSHIM_HAL_DEVICES_WIRING_H_
#define RTSHIM_HAL_DEVICES_WIRING_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>

#include "hal/cosim/port.h"
#include "hal/devices/bus.h"
#include "hal/engine/event_queue.h"
#include "hal/engine/surroundings.h"
#include "hal/interrupts/interrupt_lines.h"
#include "hal/resources/network.h"
#include "target/target.h"

namespace rtshim {

enum class Direction : uint8_t { kRead, kWrite };

// What the hardware needs of the process that it is simulated in.
class BoardHost : public PortHost {
 public:
  // Reads or writes the program's memory. False if `address` is not such.
  virtual bool CopyProgramMemory(Direction direction, uint64_t address,
                                 std::span<char> data) = 0;
  // The stream of a device without an interrupt may have become ready.
  virtual void StreamChanged(const DeviceSettings& device) = 0;
  // Runs a plug-in's code, which may need a deep stack and its own TLS.
  virtual void RunForeign(absl::FunctionRef<void()> work) = 0;
  virtual void Warn(const std::string& message) = 0;
};

class Wiring {
 public:
  // Whatever goes wrong, here or later, goes to `host.Fail()`.
  Wiring(const Target& target, EventQueue& events, BoardHost& host);
  virtual ~Wiring() = default;

  BoardHost& host() { return host_; }
  Surroundings& around() { return around_; }
  InterruptLines& interrupts() { return interrupts_; }
  Network& network() { return network_; }
  // Null if nothing is connected to a backplane.
  Port* port() { return port_ ? &*port_ : nullptr; }
  Bus* FindBus(const std::string& name);

  // The memory access of a DMA transfer. An address is physical if a device has
  // it, and otherwise the program's own, as behind an IOMMU.
  virtual bool Copy(Direction direction, uint64_t address,
                    std::span<char> data) = 0;

 private:
  BoardHost& host_;
  Surroundings around_;
  InterruptLines interrupts_;
  Network network_;
  std::deque<Bus> buses_;
  std::optional<Port> port_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_DEVICES_WIRING_H_
