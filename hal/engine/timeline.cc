#include "hal/engine/timeline.h"

namespace rtshim {

void Alarm::Fire() {
  --timeline_.pending_;
  if (!timeline_.stopped_) ring_();
}

Timeline::Errand::Errand(Timeline& timeline)
    : alarm(timeline, [this, &timeline] {
        const std::function<void()> due = std::exchange(action, nullptr);
        timeline.spare_.push_back(this);
        due();
      }) {}

void Timeline::After(Duration delay, std::function<void()> action) {
  if (spare_.empty()) spare_.push_back(&errands_.emplace_back(*this));
  Errand& errand = *spare_.back();
  spare_.pop_back();
  errand.action = std::move(action);
  errand.alarm.Set(now() + delay);
}

}  // namespace rtshim
