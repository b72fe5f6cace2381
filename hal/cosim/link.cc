// librtshim-backplane.so: the backplane as a SystemC model sees it.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "hal/cosim/member.h"
#include "hal/include/rtshim/backplane.h"

namespace rtshim {
namespace {

static_assert(link::kMostBytes == Message::kMostBytes);
static_assert(static_cast<int>(link::Kind::kLower) ==
              static_cast<int>(Message::Kind::kLower));

Time At(int64_t picos) { return Time() + Duration::Picos(picos); }

class ModelLink final : public link::Link, private MemberHost {
 public:
  explicit ModelLink(const Seating& seating) : member_(seating, *this) {}

  int64_t Advance(int64_t now, int64_t next) override {
    const Segment& segment = member_.segment();
    if (++advances_ % 16 == 1)
      member_.ExchangePaces(At(now), segment.update_period);
    Time until;
    // Their last messages are in only if they were gone before the call.
    bool gone = false;
    do {
      gone = segment.ProcessorsAreGone();
      until = member_.Advance(At(next));
    } while (gone != segment.ProcessorsAreGone());
    const Time first = std::min(At(next), member_.next_due());
    if (gone) {
      until = Time();
      for (int i = 0; i < segment.processors; ++i) {
        until = std::max(until, segment.seats[i].left_at);
      }
      if (first > until) return -1;
    }
    return std::min({until, member_.next_due(), first + segment.update_period})
        .since_start()
        .picos();
  }

  bool Receive(int64_t now, link::Packet& packet) override {
    if (member_.next_due() > At(now)) return false;
    const Message message = member_.TakeNext();
    packet = {static_cast<link::Kind>(message.kind),
              message.ok,
              message.from,
              message.request,
              message.address,
              message.size};
    std::memcpy(packet.data, message.data.data(), message.size);
    return true;
  }

  void Send(int64_t now, const link::Packet& packet) override {
    Message message{
        .kind = static_cast<Message::Kind>(packet.kind),
        .ok = packet.ok,
        .channel = member_.seat().channel,
        .request = packet.request,
        .address = packet.address,
        .size = std::min<uint32_t>(packet.size, Message::kMostBytes)};
    std::memcpy(message.data.data(), packet.data, message.size);
    member_.Send(packet.peer >= 0 ? packet.peer : member_.seat().processor,
                 message, At(now));
  }

  void Leave(int64_t now, const char* failure) override {
    member_.Leave(At(now), failure != nullptr ? failure : "");
  }

 private:
  int64_t HostNanos() override {
    return std::chrono::nanoseconds(
               std::chrono::steady_clock::now().time_since_epoch())
        .count();
  }

  // The processors that are left say what went wrong.
  void Fail(const std::string& /*message*/) override {
    member_.Leave(Time());
    std::fflush(nullptr);
    std::_Exit(EXIT_FAILURE);
  }

  Member member_;
  int64_t advances_ = 0;
};

}  // namespace
}  // namespace rtshim

rtshim::link::Link* rtshim_join_1() {
  const rtshim::Seating seating =
      rtshim::SeatModel(std::getenv(rtshim::kBackplaneVariable));
  if (seating.segment != nullptr) return new rtshim::ModelLink(seating);
  std::fprintf(stderr, "rtshim: %s\n", seating.error.c_str());
  std::exit(EXIT_FAILURE);
}
