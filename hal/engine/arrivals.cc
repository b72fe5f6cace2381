#include "hal/engine/arrivals.h"

#include <utility>

namespace rtshim {

Arrivals::Arrivals(const ArrivalSettings& settings, int64_t seed,
                   const std::string& name, Timeline& timeline,
                   std::function<void()> arrive)
    : settings_(settings),
      timeline_(timeline),
      random_(seed, settings.seed ? std::to_string(*settings.seed) : name),
      alarm_(timeline, [this, arrive = std::move(arrive)] {
        ++arrived_;
        PlanNext();
        arrive();
      }) {}

void Arrivals::Start() {
  base_ = timeline_.now() +
          settings_.start.value_or(settings_.period.value_or(Duration()));
  index_ = 0;
  PlanNext();
}

void Arrivals::PlanNext() {
  if (settings_.count && arrived_ >= *settings_.count) return;
  if (settings_.period) {
    Time next = base_;
    if (settings_.jitter) {
      next += random_.Draw(Distribution::kUniform, *settings_.jitter / 2);
    }
    alarm_.Set(next);
    base_ += *settings_.period;
  } else if (settings_.mean_interval) {
    base_ += random_.Draw(Distribution::kExponential, *settings_.mean_interval);
    alarm_.Set(base_);
  } else if (settings_.recorded && index_ < settings_.recorded->size()) {
    alarm_.Set(base_ + (*settings_.recorded)[index_++]);
  }
}

}  // namespace rtshim
