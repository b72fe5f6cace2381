// Interrupts between the processors on a backplane. Each carries a word, which
// waits in the receiver's FIFO.

#include <deque>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

enum Register : int64_t {
  kReceive = 0x00,
  kWaiting = 0x08,
  kSelf = 0x0c,
  kProcessors = 0x10,
  kSend = 0x100,  // One for each processor.
};
constexpr size_t kDepth = 4096;

class Mailbox final : public RegisterDevice {
 public:
  Mailbox(const DeviceSettings& settings, Wiring& wiring)
      : RegisterDevice(settings, wiring),
        backplane_(around_.settings.backplane),
        channel_(wiring.port()->Listen(
            settings, [this](const Message& message) { Receive(message); })),
        sent_(probe_.count("sent")),
        received_(probe_.count("received")),
        overruns_(probe_.count("overruns")),
        latency_(probe_.series("delivery")) {}

  bool IsSteady(int64_t offset) const override { return offset >= kStatus; }

 private:
  void Receive(const Message& message) {
    ++received_;
    latency_.AddSince(message.sent);
    const bool full = words_.size() == kDepth;
    if (full) {
      ++overruns_;
    } else {
      words_.push_back(static_cast<uint32_t>(message.address));
    }
    Announce(full ? uint32_t{kError} : 0);
  }

  std::optional<uint32_t> ReadRegister(int64_t offset) override {
    switch (offset) {
      case kReceive: {
        if (words_.empty()) return 0;
        const uint32_t word = words_.front();
        words_.pop_front();
        if (words_.empty()) ClearStatus(kEvent);
        return word;
      }
      case kStatus:
        return status();
      case kWaiting:
        return words_.size();
      case kSelf:
        return backplane_.processor;
      case kProcessors:
        return backplane_.processors;
      default:
        return std::nullopt;
    }
  }

  bool WriteRegister(int64_t offset, uint32_t value) override {
    if (offset == kStatus) {
      ClearStatus(value);
      return true;
    }
    const int64_t to = (offset - kSend) / 4;
    if (offset < kSend || to >= backplane_.processors) return false;
    ++sent_;
    wiring_.port()->Send(
        static_cast<int>(to),
        {.kind = Message::Kind::kRaise, .channel = channel_, .address = value});
    return true;
  }

  const BackplaneSettings& backplane_;
  const int channel_;
  std::deque<uint32_t> words_;
  int64_t& sent_;
  int64_t& received_;
  int64_t& overruns_;
  Series& latency_;
};

}  // namespace

std::unique_ptr<Device> MakeMailbox(const DeviceSettings& settings,
                                    Wiring& wiring) {
  return std::make_unique<Mailbox>(settings, wiring);
}

}  // namespace rtshim
