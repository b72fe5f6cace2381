// A stream's sink, such as a loudspeaker. It runs from the first byte that it
// is given. A block that is not there in time is an underrun, provided that
// more data follows: the silence after the end is none. The file, if there is
// one, gets every byte that the sink was given.

#include <cerrno>
#include <utility>

#include "base/host/files.h"
#include "hal/devices/catalogue.h"
#include "hal/devices/stream_device.h"

namespace rtshim {
namespace {

class Sink final : public StreamDevice {
 public:
  Sink(const DeviceSettings& settings, Wiring& wiring)
      : StreamDevice(settings, wiring, "underruns"), block_data_(block_) {
    if (settings.data.empty()) return;
    file_.emplace(settings.data);
    if (const Status status = file_->Check(); !status.ok()) {
      around_.fail("the device '" + settings.name + "' " +
                   std::string(status.message()));
    }
  }

  int Open(bool /*reads*/) override { return 0; }

  bool IsReady(int /*client*/, Direction direction) const override {
    return direction == Direction::kWrite && room() > 0;
  }

  int64_t Read(int /*client*/, std::span<char> /*data*/) override {
    return -EINVAL;
  }

  int64_t Write(int /*client*/, std::span<const char> data) override {
    if (room() == 0) return -EAGAIN;
    StartOnce();
    lost_ += std::exchange(missed_, 0);
    const int64_t count = Put(data);
    if (file_) file_->Append({data.data(), static_cast<size_t>(count)});
    return count;
  }

  Status Finish() override { return file_ ? file_->Flush() : OkStatus(); }

 private:
  void Arrive() override {
    if (Take(block_data_) < block_) ++missed_;
    Spread();
    BlockDone(0);
  }

  void BeginDma() override {
    Dma(Direction::kRead, dma_address_, dma_data_, [this](bool ok) {
      if (!ok) {
        DmaDone(false);
        return;
      }
      unspread_ = dma_data_;
      Spread();
    });
  }

  // A transfer is complete when all of it is in the FIFO.
  void Spread() {
    if (unspread_.empty() || room() == 0) return;
    unspread_ = unspread_.subspan(Write(0, unspread_));
    if (unspread_.empty()) DmaDone(true);
  }

  std::vector<char> block_data_;
  std::optional<host::AppendedFile> file_;
  std::span<const char> unspread_;
  int64_t missed_ = 0;
};

}  // namespace

std::unique_ptr<Device> MakeSink(const DeviceSettings& settings,
                                 Wiring& wiring) {
  return std::make_unique<Sink>(settings, wiring);
}

}  // namespace rtshim
