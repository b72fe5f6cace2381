#include "hal/devices/stream_device.h"

#include <algorithm>
#include <utility>

namespace rtshim {
namespace {

enum Register : int64_t {
  kControl = 0x00,
  kLevel = 0x08,
  kLost = 0x0c,
  kDmaAddress = 0x18,
  kDmaLength = 0x20,
};
constexpr uint32_t kLongestTransfer = 1 << 28;

}  // namespace

StreamDevice::StreamDevice(const DeviceSettings& settings, Wiring& wiring,
                           const char* lost)
    : RegisterDevice(settings, wiring),
      arrivals_(settings.arrivals, around_.seed, "device " + settings.name,
                around_.timeline, [this] { Arrive(); }),
      block_(*settings.block),
      lost_(probe_.count(lost)),
      capacity_(settings.buffer.value_or(16 * block_)),
      fill_(probe_.level("fill")),
      blocks_(probe_.count("blocks")) {}

void StreamDevice::StartOnce() {
  if (!std::exchange(started_, true)) arrivals_.Start();
}

int64_t StreamDevice::Put(std::span<const char> data) {
  const int64_t count = std::min(room(), std::ssize(data));
  fifo_.insert(fifo_.end(), data.begin(), data.begin() + count);
  fill_.Set(level());
  return count;
}

int64_t StreamDevice::Take(std::span<char> data) {
  const int64_t count = std::min(level(), std::ssize(data));
  std::copy(fifo_.begin(), fifo_.begin() + count, data.data());
  fifo_.erase(fifo_.begin(), fifo_.begin() + count);
  fill_.Set(level());
  return count;
}

void StreamDevice::BlockDone(uint32_t status_bits) {
  ++blocks_;
  if (!uses_dma_ || status_bits != 0) Announce(status_bits);
}

void StreamDevice::DmaDone(bool ok, uint32_t status_bits) {
  dma_busy_ = false;
  Announce(ok ? status_bits : status_bits | kError);
}

std::optional<uint32_t> StreamDevice::ReadRegister(int64_t offset) {
  uint32_t word = 0;
  switch (offset) {
    case kControl:
      return arrivals_.running() ? 1 : 0;
    case kStatus:
      return status() | (dma_busy_ ? uint32_t{kBusy} : 0);
    case kLevel:
      return level();
    case kLost:
      return lost_;
    case kData:
      Read(0, {reinterpret_cast<char*>(&word), sizeof(word)});
      return word;
    case kDmaAddress:
    case kDmaAddress + 4:
      return Half(dma_address_, offset);
    case kDmaLength:
      return dma_data_.size();
    default:
      return std::nullopt;
  }
}

bool StreamDevice::WriteRegister(int64_t offset, uint32_t value) {
  switch (offset) {
    case kControl:
      started_ = true;
      if ((value & 1) == 0) {
        arrivals_.Stop();
      } else if (!arrivals_.running()) {
        arrivals_.Start();
      }
      return true;
    case kStatus:
      ClearStatus(value);
      return true;
    case kData:
      Write(0, {reinterpret_cast<const char*>(&value), sizeof(value)});
      return true;
    case kDmaAddress:
    case kDmaAddress + 4:
      SetHalf(dma_address_, offset, value);
      return true;
    case kDmaLength:
      if (dma_busy_ || value == 0 || value > kLongestTransfer) {
        Announce(kError);
        return true;
      }
      dma_busy_ = uses_dma_ = true;
      dma_data_.resize(value);
      BeginDma();
      return true;
    default:
      return false;
  }
}

}  // namespace rtshim
