// What all devices have in common: registers, a place on a bus, DMA and an
// interrupt. Some also have a stream, which read() and write() then reach.

#ifndef RTSHIM_HAL_DEVICES_DEVICE_H_
#define RTSHIM_HAL_DEVICES_DEVICE_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "base/status.h"
#include "hal/core/core.h"
#include "hal/devices/bus.h"
#include "hal/devices/wiring.h"
#include "hal/engine/surroundings.h"
#include "hal/interrupts/interrupt_lines.h"
#include "target/hardware_settings.h"

namespace rtshim {

// A core's access to registers. It lies within the device's size.
struct Transaction {
  Direction direction;
  int64_t offset;
  std::span<char> data;
  CoreId core = 0;

  Duration delay{};  // That the core still has to spend once it is done.
  bool failed = false;
};

// The side of a device that read(), write() and poll() see. Results are counts
// or negated error numbers; -EAGAIN means "not yet".
class Stream {
 public:
  virtual ~Stream() = default;

  // Returns the number of the new client.
  virtual int Open(bool reads) = 0;
  virtual void Close(int /*client*/) {}
  virtual bool IsReady(int client, Direction direction) const = 0;
  virtual int64_t Read(int client, std::span<char> data) = 0;
  virtual int64_t Write(int client, std::span<const char> data) = 0;
};

class Device {
 public:
  Device(const DeviceSettings& settings, Wiring& wiring);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  const DeviceSettings& settings() const { return settings_; }

  // An access is Reach(), and when that is done, Perform(). Either may call
  // `done` before it returns.
  void Reach(int64_t bytes, std::function<void()> done);
  void Perform(Transaction& transaction, std::function<void()> done);

  // Whether reading `offset` changes nothing, and gives the same value until an
  // event or a write. A loop that polls it can then be skipped.
  virtual bool IsSteady(int64_t /*offset*/) const { return false; }
  bool BusIsIdle() const { return bus_ == nullptr || bus_->is_idle(); }
  void CountSkippedReads(int64_t count, int64_t bytes_each);

  virtual Stream* stream() { return nullptr; }
  // Plain shared memory that may be mapped as it is, if the device is that.
  virtual char* memory() { return nullptr; }
  // The program has opened or mapped the device.
  virtual void Opened() {}
  // The run is over.
  virtual Status Finish() { return OkStatus(); }

 protected:
  // Moves `data` over the bus, from or to the bus address `address`. Memory is
  // touched at the end. `data` must last until then.
  void Dma(Direction direction, uint64_t address, std::span<char> data,
           std::function<void(bool ok)> done);
  // Raises the interrupt. Without one, tells waiting readers and writers.
  void Notify();

  const DeviceSettings& settings_;
  Wiring& wiring_;
  Surroundings& around_;
  Probe& probe_;
  const InterruptPin interrupt_;

 private:
  virtual void Transport(Transaction& transaction,
                         std::function<void()> done) = 0;

  Bus* const bus_;
  const Bus::MasterId master_;
  int64_t& reads_;
  int64_t& writes_;
};

// A device with 32-bit registers. A wider access is one to each of them in
// turn, and a narrower write has zeros for the other bytes.
class RegisterDevice : public Device {
 public:
  using Device::Device;

 protected:
  // The bits of the register that every stock device has at kStatus.
  static constexpr int64_t kStatus = 0x04;
  enum : uint32_t { kBusy = 1, kEvent = 2, kError = 4, kEnded = 8 };

  // Sets kEvent and `bits`, and notifies.
  void Announce(uint32_t bits = 0);
  uint32_t status() const { return status_; }
  // Writing ones to the status clears kEvent and kError.
  void ClearStatus(uint32_t bits);

  // Either half of the 64-bit register at a multiple of 8.
  static uint32_t Half(uint64_t value, int64_t offset) {
    return static_cast<uint32_t>(value >> (offset & 4) * 8);
  }
  static void SetHalf(uint64_t& value, int64_t offset, uint32_t half);

  CoreId accessing_core() const { return core_; }

 private:
  // Nothing, or false, where there is no such register.
  virtual std::optional<uint32_t> ReadRegister(int64_t offset) = 0;
  virtual bool WriteRegister(int64_t offset, uint32_t value) = 0;

  void Transport(Transaction& transaction, std::function<void()> done) final;

  uint32_t status_ = 0;
  CoreId core_ = 0;
  bool warned_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_DEVICES_DEVICE_H_
