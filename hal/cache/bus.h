// The bus and the memory behind the last caches.
//
// Each serves one transfer at a time, first come first served, and is busy with
// it for its size over the bandwidth. The word that was asked for comes first,
// so a transfer on an idle system takes just the two latencies.

#ifndef RTSHIM_HAL_CACHE_BUS_H_
#define RTSHIM_HAL_CACHE_BUS_H_

#include <algorithm>
#include <cstdint>

#include "base/time.h"
#include "target/memory_settings.h"
#include "target/work_factor.h"

namespace rtshim {

class Channel {
 public:
  explicit Channel(const ChannelSettings& settings)
      : latency_(settings.latency),
        picos_per_kibibyte_(settings.bytes_per_second == 0
                                ? 0
                                : (Duration::Seconds(1024).picos() /
                                   settings.bytes_per_second)) {}

  // Returns when a transfer that arrives at `time` has passed.
  Time Pass(Time time, uint32_t bytes, const WorkFactor& factor) {
    const Duration latency = factor.Grown(latency_);
    if (picos_per_kibibyte_ == 0) return time + latency;
    const Time start = std::max(time, free_at_);
    const Duration length =
        factor.Grown(Duration::Picos(picos_per_kibibyte_ * bytes / 1024));
    free_at_ = start + length;
    busy_ += length;
    waited_ += start - time;
    return start + latency;
  }

  Duration busy() const { return busy_; }
  Duration waited() const { return waited_; }

 private:
  Duration latency_;
  int64_t picos_per_kibibyte_;
  Time free_at_;
  Duration busy_;
  Duration waited_;
};

struct MemoryBus {
  explicit MemoryBus(const MemorySettings& settings)
      : link(settings.bus), memory(settings.memory) {}

  Time Read(Time time, uint32_t size, const WorkFactor& factor) {
    ++reads;
    return Transfer(time, size, factor);
  }
  Time Write(Time time, uint32_t size, const WorkFactor& factor) {
    ++writes;
    return Transfer(time, size, factor);
  }
  Time Transfer(Time time, uint32_t size, const WorkFactor& factor) {
    bytes += size;
    return memory.Pass(link.Pass(time, size, factor), size, factor);
  }

  Channel link;
  Channel memory;
  int64_t reads = 0;
  int64_t writes = 0;
  int64_t bytes = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_BUS_H_
