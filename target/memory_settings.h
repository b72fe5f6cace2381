// The caches, the bus, the memory and the energy figures of a target.

#ifndef RTSHIM_TARGET_MEMORY_SETTINGS_H_
#define RTSHIM_TARGET_MEMORY_SETTINGS_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/time.h"

namespace rtshim {

// From the core outwards.
enum CacheLevel : uint8_t { kL1i, kL1d, kL2, kL3 };
inline constexpr std::array kCacheLevels = {kL1i, kL1d, kL2, kL3};
inline constexpr std::array kCacheNames = {"l1i", "l1d", "l2", "l3"};

template <typename T>
using ByLevel = std::array<T, kCacheLevels.size()>;

enum class Replacement : uint8_t { kLru, kPseudoLru, kRandom };
enum class WritePolicy : uint8_t { kWriteBack, kWriteThrough };
enum class CommitOrder : uint8_t { kOrdered, kUnordered };

struct CacheSettings {
  bool present() const { return size != 0; }
  int64_t sets() const { return size / line / ways; }

  int64_t size = 0;
  int ways = 4;
  int64_t line = 64;
  Replacement replacement = Replacement::kLru;
  bool shared = false;  // By the cores of a package.
  WritePolicy write_policy = WritePolicy::kWriteBack;
  bool write_allocate = true;
  Cycles latency{};  // That of a first-level hit is the pipeline's matter.
};

// A link or a device that serves one transfer at a time.
struct ChannelSettings {
  Duration latency;
  int64_t bytes_per_second = 0;  // Zero is unlimited.
};

struct MemorySettings {
  bool has_caches() const {
    return std::ranges::any_of(caches, &CacheSettings::present);
  }

  ByLevel<CacheSettings> caches = {{
      {},
      {},
      {.ways = 8, .shared = true, .latency = Cycles{12}},
      {.ways = 16, .shared = true, .latency = Cycles{30}},
  }};
  // Of the L1D.
  int write_buffer = 0;
  int prefetch = 0;
  int prefetch_stride = 4;

  Cycles snoop_latency{20};
  CommitOrder commit = CommitOrder::kOrdered;
  Duration run_ahead;  // Zero leaves it to the simulator.

  ChannelSettings bus;
  ChannelSettings memory = {.latency = Duration::Nanos(100)};
};

struct EnergySettings {
  bool given() const { return *this != EnergySettings(); }
  friend bool operator==(const EnergySettings&,
                         const EnergySettings&) = default;

  // In watts.
  double board = 0;
  double core_idle = 0;
  double core_busy = 0;
  // In joules.
  double instruction = 0;
  double l1d_access = 0;
  double l2_access = 0;
  double l3_access = 0;
  double memory_access = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_TARGET_MEMORY_SETTINGS_H_
