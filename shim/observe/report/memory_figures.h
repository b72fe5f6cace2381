// What the summary and the report say of caches, the bus and energy.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_FIGURES_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_FIGURES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/time.h"
#include "hal/cache/counters.h"
#include "hal/cache/energy.h"
#include "hal/cache/hierarchy.h"
#include "shim/simulation/simulation.h"
#include "target/memory_settings.h"

namespace rtshim {

struct FunctionFigures {
  std::string name;
  MemoryAccount account;
};

// All the lines on which one pair of variables got in each other's way.
struct FalselyShared {
  struct Side {
    std::string variable;  // Or where it lies, if it has no name.
    uint64_t offset = 0;
    uint64_t address = 0;
    std::string function;
  };

  int64_t misses = 0;
  int64_t lines = 0;
  Side writer;  // Of the first line.
  Side victim;
};

struct MemoryFigures {
  const Hierarchy* hierarchy = nullptr;  // Null unless caches were modelled.
  std::vector<CacheLevel> levels;        // That the target has.
  ByLevel<CacheCounters> totals{};
  Duration stall;
  double bus_load = 0;
  double memory_load = 0;
  std::vector<FunctionFigures> functions;    // The longest stalled first.
  std::vector<FalselyShared> false_sharing;  // The most misses first.
  std::optional<Energy> energy;
};

// `activity` has the times and the instructions already.
MemoryFigures GatherMemoryFigures(Simulation& simulation, Activity activity);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_FIGURES_H_
