// A stream's source, such as a camera or a converter. It runs from the moment
// that the program opens it. Its bytes are those of a file, or else 32-bit
// words that count from 0. A block that finds no room is an overrun, and is
// lost.

#include <algorithm>
#include <cerrno>

#include "base/host/files.h"
#include "hal/devices/catalogue.h"
#include "hal/devices/stream_device.h"

namespace rtshim {
namespace {

class Source final : public StreamDevice {
 public:
  Source(const DeviceSettings& settings, Wiring& wiring)
      : StreamDevice(settings, wiring, "overruns"), block_data_(block_) {
    Fetch();
    ended_ = block_data_.empty() || settings.arrivals.count == 0;
  }

  void Opened() override {
    if (!ended_) StartOnce();
  }
  int Open(bool /*reads*/) override { return 0; }

  bool IsReady(int /*client*/, Direction direction) const override {
    return direction == Direction::kWrite || level() > 0 || ended_;
  }

  int64_t Read(int client, std::span<char> data) override {
    return IsReady(client, Direction::kRead) ? Take(data) : -EAGAIN;
  }

  int64_t Write(int /*client*/, std::span<const char> /*data*/) override {
    return -EINVAL;
  }

 private:
  // Gets the next block ready, which tells whether there is one.
  void Fetch() {
    if (settings_.data.empty()) {
      for (char& byte : block_data_) {
        byte = static_cast<char>(position_ / 4 >> position_ % 4 * 8);
        ++position_;
      }
      return;
    }
    const StatusOr<size_t> count =
        host::ReadFileAt(settings_.data, position_, block_data_);
    if (!count.ok()) {
      around_.fail("the device '" + settings_.name + "' " +
                   std::string(count.status().message()));
    }
    block_data_.resize(count.value_or(0));
    position_ += std::ssize(block_data_);
  }

  void Arrive() override {
    if (room() >= std::ssize(block_data_)) {
      Put(block_data_);
    } else {
      ++lost_;
    }
    Fetch();
    ended_ = block_data_.empty() || !arrivals_.running();
    if (ended_) arrivals_.Stop();
    Gather();
    BlockDone(ended_ && !dma_busy_ ? uint32_t{kEnded} : 0);
  }

  void BeginDma() override {
    gathering_ = true;
    gathered_ = 0;
    target_ = dma_address_;
    Gather();
  }

  // The last transfer of a stream may be short.
  void Gather() {
    if (!gathering_) return;
    gathered_ += Take(std::span(dma_data_).subspan(gathered_));
    if (gathered_ < std::ssize(dma_data_) && !ended_) return;
    gathering_ = false;
    dma_data_.resize(gathered_);
    Dma(Direction::kWrite, target_, dma_data_,
        [this](bool ok) { DmaDone(ok, ended_ ? uint32_t{kEnded} : 0); });
  }

  std::vector<char> block_data_;
  int64_t position_ = 0;
  bool ended_ = false;
  bool gathering_ = false;
  int64_t gathered_ = 0;
  uint64_t target_ = 0;
};

}  // namespace

std::unique_ptr<Device> MakeSource(const DeviceSettings& settings,
                                   Wiring& wiring) {
  return std::make_unique<Source>(settings, wiring);
}

}  // namespace rtshim
