// What a stream's source and its sink share: a FIFO that a clock of arrivals
// fills or drains a block at a time, and three ways to its other end, which are
// read() or write(), a data register, and DMA.
//
// The device interrupts for each block, until the program uses DMA. From then
// on it interrupts for each completed transfer instead.

#ifndef RTSHIM_HAL_DEVICES_STREAM_DEVICE_H_
#define RTSHIM_HAL_DEVICES_STREAM_DEVICE_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "hal/devices/device.h"
#include "hal/engine/arrivals.h"

namespace rtshim {

class StreamDevice : public RegisterDevice, public Stream {
 public:
  Stream* stream() override { return this; }
  bool IsSteady(int64_t offset) const override {
    return offset / 4 != kData / 4;
  }

 protected:
  static constexpr int64_t kData = 0x10;

  // `lost` names the count of blocks that found no room, or no data.
  StreamDevice(const DeviceSettings& settings, Wiring& wiring,
               const char* lost);

  // Starts the arrivals, unless that has happened or the program has a say.
  void StartOnce();
  int64_t level() const { return std::ssize(fifo_); }
  int64_t room() const { return capacity_ - level(); }
  // Each moves as much as it can, and returns how much.
  int64_t Put(std::span<const char> data);
  int64_t Take(std::span<char> data);
  void BlockDone(uint32_t status_bits);
  void DmaDone(bool ok, uint32_t status_bits = 0);

  Arrivals arrivals_;
  const int64_t block_;
  int64_t& lost_;
  uint64_t dma_address_ = 0;
  std::vector<char> dma_data_;
  bool dma_busy_ = false;

 private:
  virtual void Arrive() = 0;
  // `dma_data_` has the length of the transfer.
  virtual void BeginDma() = 0;

  std::optional<uint32_t> ReadRegister(int64_t offset) override;
  bool WriteRegister(int64_t offset, uint32_t value) override;

  const int64_t capacity_;
  std::deque<char> fifo_;
  Level& fill_;
  int64_t& blocks_;
  bool started_ = false;
  bool uses_dma_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_DEVICES_STREAM_DEVICE_H_
