
#include "shim/native/parallel/governor.h"

#include <algorithm>

namespace rtshim {
namespace {

constexpr int64_t kSerialTrialNs = 3'000'000;
constexpr int64_t kParallelTrialNs = 8'000'000;
// After a loss, at least this many trials' time is spent on one thread.
constexpr int64_t kPenalty = 6;
constexpr int kMostDoublings = 5;

}  // namespace

void Governor::Begin(Phase phase, int64_t length_ns, int64_t now_ns,
                     int64_t work) {
  phase_ = phase;
  begin_ns_ = now_ns;
  end_ns_ = now_ns + length_ns;
  begin_work_ = work;
}

bool Governor::AllowsParallel(int64_t now_ns, int64_t work) {
  if (phase_ == Phase::kStart)
    Begin(Phase::kSerial, kSerialTrialNs, now_ns, work);
  if (now_ns < end_ns_) return phase_ == Phase::kParallel;
  const double rate = static_cast<double>(work - begin_work_) /
                      static_cast<double>(now_ns - begin_ns_);
  if (phase_ == Phase::kSerial) {
    serial_rate_ = rate;
    Begin(Phase::kParallel, kParallelTrialNs << wins_, now_ns, work);
  } else if (rate > serial_rate_) {
    losses_ = 0;
    wins_ = std::min(wins_ + 2, kMostDoublings);
    Begin(Phase::kSerial, kSerialTrialNs, now_ns, work);
  } else {
    wins_ = 0;
    Begin(Phase::kSerial, kPenalty * kParallelTrialNs << losses_, now_ns, work);
    losses_ = std::min(losses_ + 1, kMostDoublings);
  }
  return phase_ == Phase::kParallel;
}

}  // namespace rtshim
