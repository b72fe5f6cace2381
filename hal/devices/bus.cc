#include "hal/devices/bus.h"

#include <algorithm>
#include <utility>

namespace rtshim {

Bus::Bus(const BusSettings& settings, Surroundings& around)
    : settings_(settings),
      around_(around),
      end_(around.timeline, [this] { Finish(); }),
      probe_(around.probes.At("buses", settings.name)),
      transfers_(probe_.count("transfers")),
      bytes_(probe_.count("bytes")),
      queue_length_(probe_.level("queue_length")),
      busy_(probe_.level("utilisation")),
      latency_(probe_.series("latency")) {
  AddMaster(settings.cpu_priority);
}

Bus::MasterId Bus::AddMaster(int priority) {
  masters_.push_back({priority, {}});
  return static_cast<MasterId>(masters_.size()) - 1;
}

Duration Bus::TimeOf(int64_t bytes) const {
  const auto burst = [&](int64_t size) {
    return settings_.latency + TimeFor(size, settings_.bandwidth);
  };
  const int64_t rest = bytes % settings_.burst;
  return burst(settings_.burst) * (bytes / settings_.burst) +
         (rest != 0 ? burst(rest) : Duration());
}

bool Bus::Beats(MasterId a, MasterId b) const {
  if (settings_.arbitration == Arbitration::kRoundRobin) {
    const auto count = static_cast<int>(masters_.size());
    return (a + count - owner_ - 1) % count < (b + count - owner_ - 1) % count;
  }
  if (settings_.arbitration == Arbitration::kPriority &&
      masters_[a].priority != masters_[b].priority) {
    return masters_[a].priority > masters_[b].priority;
  }
  return masters_[a].requests.front().order <
         masters_[b].requests.front().order;
}

void Bus::Transfer(MasterId master, int64_t bytes, std::function<void()> done) {
  const Time now = around_.now();
  masters_[master].requests.push_back(
      {bytes, ++requests_, now, std::move(done)});
  ++open_;
  if (!end_.scheduled()) {
    Arbitrate();
    return;
  }
  queue_length_.Set(open_ - 1);
  if (!Beats(master, owner_)) return;
  const Duration burst = TimeOf(settings_.burst);
  const int64_t begun =
      std::max<int64_t>((now - since_ + burst - Duration::Picos(1)) / burst, 1);
  if (begun * settings_.burst < moving_) {
    moving_ = begun * settings_.burst;
    end_.Set(since_ + TimeOf(moving_));
  }
}

void Bus::CountSkipped(int64_t count, int64_t bytes_each) {
  transfers_ += count;
  bytes_ += count * bytes_each;
  busy_.AddPulses(TimeOf(bytes_each) * count);
}

void Bus::Arbitrate() {
  MasterId best = -1;
  int contenders = 0;
  for (MasterId master = 0; master < std::ssize(masters_); ++master) {
    if (masters_[master].requests.empty()) continue;
    ++contenders;
    if (best < 0 || Beats(master, best)) best = master;
  }
  busy_.Set(best < 0 ? 0 : 1);
  queue_length_.Set(open_ - busy_.value());
  if (best < 0) return;
  owner_ = best;
  moving_ = masters_[best].requests.front().left;
  if (contenders > 1 && settings_.arbitration == Arbitration::kRoundRobin) {
    moving_ = std::min(moving_, settings_.burst);
  }
  since_ = around_.now();
  end_.Set(since_ + TimeOf(moving_));
}

void Bus::Finish() {
  std::deque<Request>& requests = masters_[owner_].requests;
  Request& request = requests.front();
  bytes_ += moving_;
  request.left -= moving_;
  std::function<void()> done;
  if (request.left == 0) {
    ++transfers_;
    --open_;
    latency_.AddSince(request.since);
    done = std::move(request.done);
    requests.pop_front();
  }
  Arbitrate();
  if (done) done();
}

}  // namespace rtshim
