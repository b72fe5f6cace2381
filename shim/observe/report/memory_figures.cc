
#include "shim/observe/report/memory_figures.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <tuple>
#include <utility>

#include "base/demangle.h"

namespace rtshim {
namespace {

// Copies of an inline function, and the instances of a template, count as one.
std::vector<FunctionFigures> Functions(MemorySystem& memory) {
  std::map<std::string, MemoryAccount> accounts;
  for (const FunctionAccount& function : memory.Functions()) {
    if (static_cast<const MemoryAccount&>(function) == MemoryAccount())
      continue;
    MemoryAccount& sum = accounts[ShortName(function.symbol)];
    sum.stall += function.stall;
    for (const CacheLevel level : kCacheLevels)
      sum.caches[level] += function.caches[level];
  }
  std::vector<FunctionFigures> functions;
  functions.reserve(accounts.size());
  for (const auto& [name, account] : accounts)
    functions.push_back({name, account});
  std::ranges::sort(functions, [](const auto& a, const auto& b) {
    return std::tie(b.account.stall, a.name) <
           std::tie(a.account.stall, b.name);
  });
  return functions;
}

FalselyShared::Side Describe(const FalseSharing::Side& side,
                             const TargetImage& image) {
  FalselyShared::Side described = {
      .variable = AddressSpace::NameOf(side.address),
      .address = side.address,
      .function = ShortName(
          static_cast<const FunctionAccount*>(side.function)->symbol)};
  if (const TargetImage::Variable* variable = image.VariableAt(side.address)) {
    described.variable = ShortName(variable->symbol);
    described.offset = side.address - variable->address;
  }
  return described;
}

std::vector<FalselyShared> FalseSharingOf(const MemorySystem& memory) {
  std::vector<FalselyShared> groups;
  std::map<std::array<std::string, 4>, size_t> indices;
  for (const auto& [address, line] : memory.hierarchy().false_sharing()) {
    const FalselyShared::Side writer = Describe(line.writer, memory.image());
    const FalselyShared::Side victim = Describe(line.victim, memory.image());
    const auto [entry, is_new] = indices.try_emplace(
        {writer.variable, writer.function, victim.variable, victim.function},
        groups.size());
    if (is_new) groups.push_back({.writer = writer, .victim = victim});
    groups[entry->second].misses += line.misses;
    ++groups[entry->second].lines;
  }
  std::ranges::sort(groups, {}, [](const FalselyShared& group) {
    return std::pair(-group.misses, group.victim.address);
  });
  return groups;
}

}  // namespace

MemoryFigures GatherMemoryFigures(Simulation& simulation, Activity activity) {
  const Target& target = simulation.target();
  MemoryFigures gathered;
  if (MemorySystem* memory = simulation.meter().memory()) {
    const Hierarchy& hierarchy = memory->hierarchy();
    gathered.hierarchy = &hierarchy;
    for (const CacheLevel level : kCacheLevels) {
      gathered.totals[level] = hierarchy.Total(level);
      if (target.memory.caches[level].present())
        gathered.levels.push_back(level);
    }
    // Fetches are recorded by the block.
    gathered.totals[kL1i].accesses = activity.instructions;
    for (const Thread& thread : simulation.process().threads())
      gathered.stall += thread.statistics.memory_stall;
    const auto load = [&](const Channel& channel) {
      return channel.busy().is_zero() ? 0
                                      : std::min(channel.busy().seconds() /
                                                     activity.elapsed.seconds(),
                                                 1.0);
    };
    gathered.bus_load = load(hierarchy.bus().link);
    gathered.memory_load = load(hierarchy.bus().memory);
    gathered.functions = Functions(*memory);
    gathered.false_sharing = FalseSharingOf(*memory);
  }
  if (target.energy.given()) {
    activity.hierarchy = gathered.hierarchy;
    gathered.energy = EstimateEnergy(target, activity);
  }
  return gathered;
}

}  // namespace rtshim
