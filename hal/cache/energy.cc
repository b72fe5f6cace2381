#include "hal/cache/energy.h"

namespace rtshim {

Energy EstimateEnergy(const Target& target, const Activity& activity) {
  const EnergySettings& figures = target.energy;
  const double seconds = activity.elapsed.seconds();
  const double busy = activity.busy_core_seconds;
  const auto times = [](int64_t count, double joules) {
    return static_cast<double>(count) * joules;
  };
  Energy energy = {
      .board = seconds * figures.board,
      .cores = (busy * figures.core_busy) +
               (((seconds * target.cpu.cores) - busy) * figures.core_idle) +
               times(activity.instructions, figures.instruction)};
  if (activity.hierarchy == nullptr) return energy;

  const Hierarchy& hierarchy = *activity.hierarchy;
  const ByLevel<double> per_access = {0, figures.l1d_access, figures.l2_access,
                                      figures.l3_access};
  int64_t written_back = 0;
  for (const CacheLevel level : {kL1d, kL2, kL3}) {
    if (!target.memory.caches[level].present()) break;
    const CacheCounters total = hierarchy.Total(level);
    energy.caches += times(total.accesses + written_back, per_access[level]);
    written_back = total.write_backs;
  }
  energy.memory = times(hierarchy.bus().reads + hierarchy.bus().writes,
                        figures.memory_access);
  return energy;
}

}  // namespace rtshim
