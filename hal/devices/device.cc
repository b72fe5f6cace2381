#include "hal/devices/device.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace rtshim {

Device::Device(const DeviceSettings& settings, Wiring& wiring)
    : settings_(settings),
      wiring_(wiring),
      around_(wiring.around()),
      probe_(around_.probes.At("devices", settings.name)),
      interrupt_(wiring.interrupts(), around_.settings, settings.interrupt),
      bus_(wiring.FindBus(settings.bus)),
      master_(bus_ != nullptr
                  ? bus_->AddMaster(settings.bus_priority.value_or(0))
                  : 0),
      reads_(probe_.count("reads")),
      writes_(probe_.count("writes")) {}

void Device::Reach(int64_t bytes, std::function<void()> done) {
  if (bus_ == nullptr) {
    done();
  } else {
    bus_->Transfer(Bus::kCpu, bytes, std::move(done));
  }
}

void Device::Perform(Transaction& transaction, std::function<void()> done) {
  ++(transaction.direction == Direction::kRead ? reads_ : writes_);
  transaction.delay = settings_.access_time;
  Transport(transaction, std::move(done));
}

void Device::CountSkippedReads(int64_t count, int64_t bytes_each) {
  reads_ += count;
  if (bus_ != nullptr) bus_->CountSkipped(count, bytes_each);
}

void Device::Dma(Direction direction, uint64_t address, std::span<char> data,
                 std::function<void(bool)> done) {
  auto copy = [=, this, done = std::move(done)] {
    const bool ok = wiring_.Copy(direction, address, data);
    if (ok) {
      probe_.count("dma_bytes") += std::ssize(data);
    } else if (probe_.count("dma_errors")++ == 0) {
      around_.warn(absl::StrFormat(
          "the device '%s' could not %s %d bytes by DMA; give it the address "
          "of a buffer of the program, or one within a device of type memory",
          settings_.name, direction == Direction::kRead ? "read" : "write",
          data.size()));
    }
    done(ok);
  };
  if (bus_ == nullptr) {
    around_.timeline.After(Duration(), std::move(copy));
  } else {
    bus_->Transfer(master_, std::ssize(data), std::move(copy));
  }
}

void Device::Notify() {
  if (interrupt_.connected()) {
    interrupt_.Raise();
  } else {
    wiring_.host().StreamChanged(settings_);
  }
}

void RegisterDevice::Announce(uint32_t bits) {
  status_ |= kEvent | bits;
  Notify();
}

void RegisterDevice::ClearStatus(uint32_t bits) {
  status_ &= ~(bits & (kEvent | kError));
  if ((status_ & kEvent) == 0) interrupt_.Lower();
}

void RegisterDevice::SetHalf(uint64_t& value, int64_t offset, uint32_t half) {
  const int shift = static_cast<int>(offset & 4) * 8;
  value = (value & ~(uint64_t{UINT32_MAX} << shift)) | uint64_t{half} << shift;
}

void RegisterDevice::Transport(Transaction& transaction,
                               std::function<void()> done) {
  core_ = transaction.core;
  const bool reads = transaction.direction == Direction::kRead;
  for (int64_t moved = 0; moved < std::ssize(transaction.data);) {
    const int64_t offset = transaction.offset + moved;
    const int64_t within = offset % 4;
    const int64_t size =
        std::min(4 - within, std::ssize(transaction.data) - moved);
    char* const data = transaction.data.data() + moved;
    uint32_t word = 0;
    bool exists = false;
    if (reads) {
      const std::optional<uint32_t> value = ReadRegister(offset - within);
      exists = value.has_value();
      word = value.value_or(0) >> within * 8;
      std::memcpy(data, &word, size);
    } else {
      std::memcpy(&word, data, size);
      exists = WriteRegister(offset - within, word << within * 8);
    }
    if (!exists && !std::exchange(warned_, true)) {
      around_.warn(absl::StrFormat(
          "the device '%s' has no register to %s at offset 0x%x",
          settings_.name, reads ? "read" : "write", offset));
    }
    moved += size;
  }
  done();
}

}  // namespace rtshim
