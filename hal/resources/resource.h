// A number of equal units, the queue for them, and the hardware scheduler that
// hands them out. How long a unit stays taken is up to whoever claimed it.
//
// A claim first spends the scheduler's decision time. If its queue is atomic it
// then waits for that queue's one token, in order of arrival. In pull mode it
// goes on to a queue that all units share. In push mode the policy picks a unit
// at once, and the claim waits for that one even while others are idle:
//
//   random      any unit
//   stepping    each unit in turn
//   size-aware  the unit that has been given the least work so far
//
// The discipline orders each of these queues. Nothing is preempted.

#ifndef RTSHIM_HAL_RESOURCES_RESOURCE_H_
#define RTSHIM_HAL_RESOURCES_RESOURCE_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "hal/engine/random.h"
#include "hal/engine/surroundings.h"
#include "target/hardware_settings.h"

namespace rtshim {

// What is known of a piece of work, wherever it goes.
struct Work {
  uint64_t tag = 0;
  int64_t size = 0;
  int priority = 0;
  int queue = 0;
};

class Resource {
 public:
  static constexpr int kDropped = -1;

  struct Claim {
    Work work;
    // Its service time, where that is known; otherwise its size measures it.
    Duration demand;
    // Called with the unit, or with kDropped if the queue is full.
    std::function<void(int unit)> granted;
    Time since{};
  };

  Resource(const ResourceSettings& settings, Surroundings& around,
           Probe& probe);

  const ResourceSettings& settings() const { return settings_; }
  int units() const { return static_cast<int>(units_.size()); }
  int64_t in_use() const { return busy_.value(); }
  int64_t waiting() const { return queue_length_.value(); }

  void Request(Claim claim);
  void Release(int unit);

  // A unit of kind kCores is given work only while it is attended.
  void SetAttended(int unit, bool attended);

 private:
  using Queue = std::map<std::pair<int64_t, int64_t>, Claim>;
  struct Unit {
    bool attended = false;
    std::optional<std::pair<int, Time>> serving;  // The queue, and since when.
    double given = 0;
    Queue own;
  };
  struct AtomicQueue {
    bool taken = false;
    std::deque<Claim> waiting;
  };

  void Admit(Claim claim);
  void Enqueue(Claim claim, bool may_drop);
  int ChooseUnit();
  bool IsFull() const;
  void Wait(Queue& queue, Claim claim);
  void Grant(int unit, const Claim& claim);
  void Feed(int unit);

  const ResourceSettings settings_;
  Surroundings& around_;
  Random random_;
  std::vector<Unit> units_;
  std::deque<int> idle_;  // In pull mode; the longest idle first.
  Queue shared_;
  std::map<int, AtomicQueue> atomic_;
  int64_t sequence_ = 0;
  int last_pushed_ = -1;

  int64_t& served_;
  int64_t& dropped_;
  Level& queue_length_;
  Level& busy_;
  Series& wait_;
  Series& latency_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_RESOURCES_RESOURCE_H_
