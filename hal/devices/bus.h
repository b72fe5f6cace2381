// A shared bus at the level of transactions.
//
// A transfer is cut into bursts. Each burst takes the bus's latency plus its
// bytes over the bandwidth, and is never interrupted. After it the arbiter
// chooses again: the oldest transfer (fifo), the next master in turn
// (round-robin), or the most urgent master (priority). A master's own transfers
// stay in order.
//
// Bursts that nothing can come between are one event. A new request cuts such a
// run at the next boundary, so the times are those of arbitrating every burst.

#ifndef RTSHIM_HAL_DEVICES_BUS_H_
#define RTSHIM_HAL_DEVICES_BUS_H_

#include <cstdint>
#include <deque>
#include <functional>

#include "hal/engine/surroundings.h"
#include "target/hardware_settings.h"

namespace rtshim {

class Bus {
 public:
  using MasterId = int;
  static constexpr MasterId kCpu = 0;

  Bus(const BusSettings& settings, Surroundings& around);

  MasterId AddMaster(int priority);
  void Transfer(MasterId master, int64_t bytes, std::function<void()> done);

  bool is_idle() const { return open_ == 0; }
  // For transfers that would have had the bus to themselves. They add to the
  // counts and the utilisation, but not to the latencies.
  void CountSkipped(int64_t count, int64_t bytes_each);

 private:
  struct Request {
    int64_t left;
    int64_t order;
    Time since;
    std::function<void()> done;
  };
  struct Master {
    int priority;
    std::deque<Request> requests;
  };

  // Whether the head of `a` goes before that of `b`, after a burst of `owner_`.
  bool Beats(MasterId a, MasterId b) const;
  Duration TimeOf(int64_t bytes) const;
  void Arbitrate();
  void Finish();

  const BusSettings settings_;
  Surroundings& around_;
  std::deque<Master> masters_;
  int64_t requests_ = 0;
  int64_t open_ = 0;

  // The present run of bursts, or the latest.
  MasterId owner_ = kCpu;
  int64_t moving_ = 0;
  Time since_;
  Alarm end_;

  Probe& probe_;
  int64_t& transfers_;
  int64_t& bytes_;
  Level& queue_length_;
  Level& busy_;
  Series& latency_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_DEVICES_BUS_H_
