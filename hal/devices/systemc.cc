// This side of a SystemC model in another process: register accesses go out as
// messages, and interrupts and DMA come in. include/rtshim/systemc.h is the
// other side.

#include <algorithm>
#include <cstring>
#include <memory>
#include <utility>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

class SystemcDevice final : public Device {
 public:
  SystemcDevice(const DeviceSettings& settings, Wiring& wiring)
      : Device(settings, wiring),
        port_(*wiring.port()),
        member_(port_.MemberOf(settings)),
        channel_(port_.Listen(
            settings, [this](const Message& message) { Receive(message); })),
        delivery_(probe_.series("delivery")) {}

 private:
  void Transport(Transaction& transaction,
                 std::function<void()> done) override {
    Forward(transaction, 0, std::move(done));
  }

  // Sends the part of `transaction` from `moved` on, a message at a time.
  void Forward(Transaction& transaction, size_t moved,
               std::function<void()> done) {
    if (moved == transaction.data.size() || transaction.failed) {
      done();
      return;
    }
    const bool reads = transaction.direction == Direction::kRead;
    char* const data = &transaction.data[moved];
    const size_t size =
        std::min(transaction.data.size() - moved, Message::kMostBytes);
    Message request{
        .kind = reads ? Message::Kind::kRead : Message::Kind::kWrite,
        .channel = channel_,
        .address = transaction.offset + moved,
        .size = static_cast<uint32_t>(size)};
    if (!reads) std::memcpy(request.data.data(), data, size);
    port_.Ask(
        member_, request,
        [=, this, &transaction, done = std::move(done)](const Message& reply) {
          transaction.failed = !reply.ok;
          if (reads) std::memcpy(data, reply.data.data(), size);
          Forward(transaction, moved + size, done);
        });
  }

  void Receive(const Message& message) {
    if (message.kind == Message::Kind::kRaise) {
      delivery_.AddSince(message.sent);
      if (!interrupt_.connected()) {
        around_.warn("the SystemC model of '" + settings_.name +
                     "' raises an interrupt, but the device has no key "
                     "`interrupt`");
      }
      interrupt_.Raise();
    } else if (message.kind == Message::Kind::kLower) {
      interrupt_.Lower();
    } else {
      ServeDma(std::make_shared<Message>(message));
    }
  }

  void ServeDma(const std::shared_ptr<Message>& message) {
    Dma(message->kind == Message::Kind::kRead ? Direction::kRead
                                              : Direction::kWrite,
        message->address, std::span(message->data).first(message->size),
        [this, message](bool ok) {
          message->kind = Message::Kind::kReply;
          message->ok = ok;
          port_.Send(member_, *message);
        });
  }

  Port& port_;
  const int member_;
  const int channel_;
  Series& delivery_;
};

}  // namespace

std::unique_ptr<Device> MakeSystemc(const DeviceSettings& settings,
                                    Wiring& wiring) {
  return std::make_unique<SystemcDevice>(settings, wiring);
}

}  // namespace rtshim
