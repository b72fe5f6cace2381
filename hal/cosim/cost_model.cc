#include "hal/cosim/cost_model.h"

#include <algorithm>

namespace rtshim {

double PredictSpeed(std::span<const Pace> members, Duration update_period,
                    Duration interrupt_check) {
  const double period = update_period.seconds() * 1e9;
  const double check =
      interrupt_check.is_zero() ? period : interrupt_check.seconds() * 1e9;
  const auto processors =
      static_cast<double>(std::ranges::count(members, false, &Pace::is_model));
  double slowest = 0;
  double all = 0;
  double blocking = 0;
  double communication = 0;
  for (const Pace& member : members) {
    const double messages = (member.is_model ? processors : 1) / period;
    const double own = member.simulate + member.send * messages;
    slowest = std::max(slowest, own);
    all += own;
    const double rate =
        member.exchanges + 1 / (member.is_model ? period : check);
    communication += rate * (member.send + member.wake);
    // A model that a processor waits for works while that one cannot.
    blocking += std::min(1.0, rate * period) * member.simulate;
  }
  const double cost = std::min(slowest + blocking, all) + communication;
  return cost > 0 ? 1 / cost : 0;
}

Duration BestUpdatePeriod(std::span<const Pace> members,
                          Duration interrupt_check) {
  Duration best;
  double best_speed = -1;
  for (Duration period = Duration::Micros(1); period <= Duration::Millis(8);
       period = Duration::Nanos(period.nanos() * 5 / 4)) {
    const double speed = PredictSpeed(members, period, interrupt_check);
    if (speed > best_speed) {
      best = period;
      best_speed = speed;
    }
  }
  return best;
}

}  // namespace rtshim
