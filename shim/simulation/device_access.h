// A thread's access to a device, in virtual time.
//
// While the access waits for the bus or for another process, the thread keeps
// its core busy, as a load would.

#ifndef RTSHIM_SHIM_SIMULATION_DEVICE_ACCESS_H_
#define RTSHIM_SHIM_SIMULATION_DEVICE_ACCESS_H_

#include <cstdint>
#include <optional>
#include <span>

#include "base/time.h"
#include "hal/devices/board.h"
#include "hal/devices/device.h"
#include "hal/devices/wiring.h"
#include "shim/simulation/simulated_thread.h"

namespace rtshim {

// A place among the registers of a device, or of none.
struct RegisterPlace {
  bool Holds(int64_t size) const {
    return device != nullptr && offset >= 0 &&
           offset <= device->settings().size - size;
  }

  Device* device = nullptr;
  int64_t offset = 0;
};

// `offset` is a physical address if `device` is null.
RegisterPlace Locate(Board& board, Device* device, int64_t offset);

// Pays what the thread owes, and moves `bytes` across the device's bus.
void CrossBus(SimulatedThread& self, Device& device, int64_t bytes);

// Returns the delay that is left to pay, or nothing if the device refuses. No
// time passes, unless the device is in another process.
std::optional<Duration> Transact(SimulatedThread& self, RegisterPlace place,
                                 Direction direction, std::span<char> data);

// Both, with the delay charged. False for a bus error.
bool Access(SimulatedThread& self, RegisterPlace place, Direction direction,
            std::span<char> data);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_DEVICE_ACCESS_H_
