#include "hal/cosim/member.h"

#include <algorithm>
#include <bit>
#include <ctime>

#include "base/host/process.h"

namespace rtshim {
namespace {

constexpr Duration kInstant = Duration::Picos(1);
// A peer that is running usually answers sooner than the host could wake us.
// One that has no core does not, so each spin in vain makes the next one
// shorter.
constexpr int64_t kLongestSpinNs = 64'000;
constexpr int64_t kShortestSpinNs = 2'000;
constexpr int64_t kNapNs = 20'000'000;
constexpr int64_t kCheckPeersNs = 100'000'000;

}  // namespace

// Holds the lock, and counts the time as the backplane's.
class Member::Visit {
 public:
  explicit Visit(Member& member)
      : member_(member), start_ns_(member.host_.HostNanos()) {
    member.Lock();
  }
  ~Visit() {
    const int64_t end_ns = member_.host_.HostNanos();
    member_.Unlock();
    // A member that is woken may take this one's core; that is no work of ours.
    const int64_t woken_ns = member_.host_.HostNanos();
    ++member_.visits_;
    member_.visit_ns_ += woken_ns - start_ns_;
    member_.wait_ns_ += woken_ns - end_ns;
  }

 private:
  Member& member_;
  const int64_t start_ns_;
};

Member::Member(const Seating& seating, MemberHost& host)
    : segment_(*seating.segment),
      index_(seating.seat),
      seat_(segment_.seats[index_]),
      host_(host),
      spin_ns_(kLongestSpinNs),
      start_ns_(host.HostNanos()) {}

void Member::CheckPeers() {
  if (const int64_t now_ns = host_.HostNanos();
      now_ns - checked_ns_ > kCheckPeersNs) {
    checked_ns_ = now_ns;
    segment_.NoticeDeaths();
  }
  // Models first: a processor may have failed only because one of them did.
  for (int i = segment_.members - 1; i >= 0; --i) {
    const Seat& peer = segment_.seats[i];
    if (peer.state != Seat::State::kFailed) continue;
    host_.Fail(std::string(peer.label.data()) + " " + peer.failure.data());
  }
}

void Member::Lock() {
  CheckPeers();
  for (int tries = 0; segment_.locked.exchange(true, std::memory_order_acquire);
       ++tries) {
    __builtin_ia32_pause();
    if (tries < 1000) continue;
    host::Yield();
    CheckPeers();
  }
}

void Member::Unlock() {
  segment_.locked.store(false, std::memory_order_release);
  for (; to_wake_ != 0; to_wake_ &= to_wake_ - 1) {
    segment_.Wake(segment_.seats[std::countr_zero(to_wake_)]);
  }
}

void Member::AwaitOthers(Duration patience) {
  constexpr int64_t kPauseNs = 500'000;
  for (int i = 0; i < segment_.members; ++i) {
    const Seat& peer = segment_.seats[i];
    while (peer.state == Seat::State::kEmpty) {
      CheckPeers();
      host_.Attend();
      if (host_ns() > patience.nanos()) {
        host_.Fail(std::string(peer.label.data()) +
                   " has not joined the backplane in time; " +
                   (peer.pace.is_model
                        ? "its sc_main must call the bridge's Run()"
                        : "start it with the same backplane.path") +
                   ", or raise backplane.patience");
      }
      host::Sleep(kPauseNs);
    }
  }
  CheckPeers();
  start_ns_ = host_.HostNanos();
}

Time Member::LeastOtherBound(const Seat& seat) const {
  Time least = Time::Never();
  for (int i = 0; i < segment_.members; ++i) {
    const Seat& other = segment_.seats[i];
    if (&other != &seat) least = std::min(least, other.bound);
  }
  return least;
}

void Member::Collect() {
  const bool was_full = seat_.inbox_size == std::ssize(seat_.inbox);
  for (int i = 0; i < seat_.inbox_size; ++i) {
    const Message& message = seat_.inbox[i];
    inbox_.emplace(std::pair(message.due, message.from), message);
  }
  seat_.inbox_size = 0;
  for (int i = 0; was_full && i < segment_.members; ++i) Wake(i);
}

void Member::Publish(Time bound) {
  if (std::exchange(seat_.bound, bound) == bound) return;
  ++null_messages_;
  for (int i = 0; i < segment_.members; ++i) {
    Seat& other = segment_.seats[i];
    if (!other.waiting || LeastOtherBound(other) < other.needs) continue;
    other.waiting = false;
    other.woken_ns = host_.HostNanos();
    Wake(i);
  }
}

bool Member::Wait(Time needs) {
  seat_.waiting = true;
  seat_.needs = needs;
  const uint32_t wakes = seat_.wakes;
  const int64_t begin_ns = host_.HostNanos();
  Unlock();
  while (seat_.wakes == wakes && host_.HostNanos() - begin_ns < spin_ns_) {
    __builtin_ia32_pause();
  }
  spin_ns_ = std::clamp(seat_.wakes == wakes ? spin_ns_ / 2 : spin_ns_ * 2,
                        kShortestSpinNs, kLongestSpinNs);
  if (seat_.wakes == wakes) {
    seat_.asleep = true;
    host::SleepWhile(seat_.wakes, wakes, kNapNs);
    seat_.asleep = false;
  }
  const bool disturbed = host_.Attend();
  Lock();
  const int64_t end_ns = host_.HostNanos();
  wait_ns_ += end_ns - begin_ns;
  if (!std::exchange(seat_.waiting, false)) {
    wake_ns_ += end_ns - seat_.woken_ns;
  }
  return !disturbed;
}

Time Member::RoundUpToCheck(Time time) const {
  const Duration period = segment_.interrupt_check;
  if (period.is_zero() || time.is_never()) return time;
  return time + (period - time.since_start() % period) % period;
}

Time Member::Advance(Time next, bool awaits_reply) {
  const Visit visit(*this);
  const bool is_model = seat_.pace.is_model;
  const bool exact =
      is_model || awaits_reply || segment_.interrupt_check.is_zero();
  // What comes well before the next update is due is an exchange of its own.
  if (exact && (next.is_never() || next < seat_.bound + update_period_ / 2)) {
    ++exchanges_;
  }
  if (exact || RoundUpToCheck(next) != RoundUpToCheck(seat_.bound)) ++meetings_;
  for (bool patient = true;;) {
    Collect();
    const Time wanted = std::min(next, next_due());
    Publish(wanted);
    const Time earliest = LeastOtherBound(seat_) + segment_.latency;
    const Time safe = (exact ? earliest : RoundUpToCheck(earliest)) - kInstant;
    const bool has_work =
        !is_model || !wanted.is_never() || segment_.ProcessorsAreGone();
    if ((wanted <= safe && has_work) || !patient) return safe;
    const Time last_check =
        exact || wanted.is_never()
            ? wanted
            : wanted - wanted.since_start() % segment_.interrupt_check;
    patient = Wait(last_check - segment_.latency + kInstant);
  }
}

void Member::AwaitTurn(Time now) {
  if (std::exchange(last_turn_, now) == now) return;
  const Visit visit(*this);
  ++exchanges_;
  ++meetings_;
  // A model touches no shared memory, but may set a processor going.
  const auto is_ahead = [&](int i) {
    const Seat& other = segment_.seats[i];
    if (other.pace.is_model) return other.bound + segment_.latency > now;
    return std::pair(other.bound, i) >= std::pair(now, index_);
  };
  for (;;) {
    Collect();
    Publish(now);
    int behind = 0;
    while (behind < segment_.members && is_ahead(behind)) ++behind;
    if (behind == segment_.members) return;
    Wait(now - segment_.latency + kInstant);
  }
}

void Member::Send(int to, Message message, Time now) {
  const Visit visit(*this);
  Seat& receiver = segment_.seats[to];
  message.from = index_;
  message.sent = now;
  message.due = now + segment_.latency;
  if (to < segment_.processors && message.kind != Message::Kind::kReply) {
    message.due = RoundUpToCheck(message.due);
  }
  while (!receiver.is_gone() &&
         receiver.inbox_size == std::ssize(receiver.inbox)) {
    Collect();
    if (&receiver != &seat_) Wait(Time::Never());
  }
  if (receiver.is_gone()) return;
  receiver.inbox[receiver.inbox_size++] = message;
  receiver.bound = std::min(receiver.bound, message.due);
  if (std::exchange(receiver.waiting, false)) {
    receiver.woken_ns = host_.HostNanos();
    Wake(to);
  }
}

Message Member::TakeNext() { return inbox_.extract(inbox_.begin()).mapped(); }

void Member::Leave(Time now, const std::string& failure) {
  if (!failure.empty()) segment_.Fail(seat_, failure);
  for (int i = 0; i < segment_.members; ++i) {
    if (segment_.seats[i].state == Seat::State::kFailed) {
      segment_.Fail(seat_, "ended after another member had failed");
      return;
    }
  }
  const Visit visit(*this);
  seat_.left_at = now;
  seat_.state = Seat::State::kLeft;
  Publish(Time::Never());
  for (int i = 0; i < segment_.members; ++i) Wake(i);
}

// The lock is not taken: a dead member may hold it, and paces are only advice.
std::vector<Pace> Member::ExchangePaces(Time now, Duration update_period) {
  update_period_ = update_period;
  if (index_ == 0) segment_.update_period = update_period;
  const auto ratio = [](int64_t a, int64_t b) {
    return b > 0 ? static_cast<double>(a) / static_cast<double>(b) : 0;
  };
  const int64_t virtual_ns = now.since_start().nanos();
  seat_.pace.simulate = ratio(host_ns() - visit_ns_, virtual_ns);
  seat_.pace.send = ratio(visit_ns_ - wait_ns_, visits_);
  seat_.pace.wake = ratio(wake_ns_, meetings_);
  seat_.pace.exchanges = ratio(exchanges_, virtual_ns);
  std::vector<Pace> paces;
  paces.reserve(segment_.members);
  for (int i = 0; i < segment_.members; ++i) {
    paces.push_back(segment_.seats[i].pace);
  }
  return paces;
}

}  // namespace rtshim
