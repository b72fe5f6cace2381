// Virtual time and the events that are due in it.
//
// Events of one instant fire in the order in which they were scheduled, so a
// run never depends on an address or on the host's timing.

#ifndef RTSHIM_HAL_ENGINE_EVENT_QUEUE_H_
#define RTSHIM_HAL_ENGINE_EVENT_QUEUE_H_

#include <algorithm>
#include <cstdint>

#include "base/time.h"
#include "hal/engine/indexed_heap.h"

namespace rtshim {

// Must be cancelled, or have fired, before it is destroyed.
class Event {
 public:
  Event() = default;
  Event(const Event&) = delete;
  Event& operator=(const Event&) = delete;
  virtual ~Event() = default;

  bool scheduled() const { return index_ != kNotInHeap; }
  Time time() const { return time_; }

 private:
  friend class EventQueue;

  virtual void Fire() = 0;

  Time time_;
  uint64_t sequence_ = 0;
  int index_ = kNotInHeap;
};

class EventQueue {
 public:
  Time now() const { return now_; }
  size_t size() const { return heap_.size(); }
  Time next() const {
    return heap_.empty() ? Time::Never() : heap_.top()->time_;
  }

  // Replaces any earlier time of `event`. One in the past fires now.
  void Schedule(Event& event, Time time) {
    if (time.is_never()) {
      Cancel(event);
      return;
    }
    event.time_ = std::max(time, now_);
    event.sequence_ = ++sequence_;
    heap_.Update(event);
  }

  void Cancel(Event& event) { heap_.Remove(event); }

  // `time` must not be beyond next().
  void AdvanceTo(Time time) { now_ = time; }

  void FireNext() {
    Event& event = *heap_.top();
    now_ = event.time_;
    heap_.Remove(event);
    event.Fire();
  }

 private:
  struct Order {
    static bool Before(const Event& a, const Event& b) {
      return a.time_ != b.time_ ? a.time_ < b.time_ : a.sequence_ < b.sequence_;
    }
    static int& Index(Event& event) { return event.index_; }
  };

  Time now_;
  uint64_t sequence_ = 0;
  IndexedHeap<Event, Order> heap_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_EVENT_QUEUE_H_
