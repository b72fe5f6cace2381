// The hardware's share of the event queue.
//
// Hardware may tick for ever, so a queue that is not empty does not mean that
// the program has a future. The timeline counts its own events, which lets the
// runtime tell a deadlock from a wait.

#ifndef RTSHIM_HAL_ENGINE_TIMELINE_H_
#define RTSHIM_HAL_ENGINE_TIMELINE_H_

#include <cstddef>
#include <deque>
#include <functional>
#include <utility>
#include <vector>

#include "base/time.h"
#include "hal/engine/event_queue.h"

namespace rtshim {

class Timeline;

// Calls a function at the time that was last set.
class Alarm final : public Event {
 public:
  Alarm(Timeline& timeline, std::function<void()> ring)
      : timeline_(timeline), ring_(std::move(ring)) {}
  ~Alarm() override { Cancel(); }

  void Set(Time time);
  void Cancel() { Set(Time::Never()); }

 private:
  void Fire() override;

  Timeline& timeline_;
  std::function<void()> ring_;
};

class Timeline {
 public:
  explicit Timeline(EventQueue& events) : events_(events) {}

  Time now() const { return events_.now(); }
  size_t pending() const { return pending_; }

  // Calls `action` once, from an event of its own even if `delay` is zero.
  void After(Duration delay, std::function<void()> action);

  // From now on no alarm rings.
  void Stop() { stopped_ = true; }

 private:
  friend class Alarm;

  struct Errand {
    explicit Errand(Timeline& timeline);

    std::function<void()> action;
    Alarm alarm;
  };

  EventQueue& events_;
  size_t pending_ = 0;
  bool stopped_ = false;
  std::deque<Errand> errands_;
  std::vector<Errand*> spare_;
};

inline void Alarm::Set(Time time) {
  if (scheduled()) --timeline_.pending_;
  timeline_.events_.Schedule(*this, time);
  if (scheduled()) ++timeline_.pending_;
}

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_TIMELINE_H_
