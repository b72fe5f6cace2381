
#include "shim/observe/report/memory_json.h"

#include <cmath>

namespace rtshim {
namespace {

using Json = nlohmann::ordered_json;

// The L1I's accesses are the instructions, which not every account knows.
Json CountersJson(const CacheCounters& counters, CacheLevel level) {
  Json json;
  if (level != kL1i || counters.accesses != 0)
    json["accesses"] = counters.accesses;
  json["misses"] = counters.misses;
  json["write_backs"] = counters.write_backs;
  json["invalidations"] = counters.invalidations;
  json["prefetches"] = counters.prefetches;
  return json;
}

Json LevelsJson(const MemoryFigures& figures,
                const ByLevel<CacheCounters>& counters) {
  Json json;
  for (const CacheLevel level : figures.levels) {
    json[kCacheNames[level]] = CountersJson(counters[level], level);
  }
  return json;
}

Json ChannelJson(const Channel& channel, double load) {
  Json json;
  json["load"] = std::round(load * 1e6) / 1e6;
  json["waited_ns"] = channel.waited().nanos();
  return json;
}

Json SideJson(const FalselyShared::Side& side) {
  Json json;
  json["variable"] = side.variable;
  json["offset"] = side.offset;
  json["address"] = side.address;
  json["function"] = side.function;
  return json;
}

Json SharingJson(const MemoryFigures& figures) {
  Json json;
  json["misses"] = figures.hierarchy->sharing_misses();
  json["false_misses"] = figures.hierarchy->false_sharing_misses();
  json["false_sharing"] = Json::array();
  for (const FalselyShared& group : figures.false_sharing) {
    Json& entry = json["false_sharing"].emplace_back();
    entry["misses"] = group.misses;
    entry["lines"] = group.lines;
    entry["writer"] = SideJson(group.writer);
    entry["victim"] = SideJson(group.victim);
  }
  return json;
}

}  // namespace

void AddMemory(const MemoryFigures& figures, Json& report) {
  if (figures.energy) {
    report["energy_joules"] = figures.energy->total();
    Json& parts = report["energy_parts_joules"];
    parts["board"] = figures.energy->board;
    parts["cores"] = figures.energy->cores;
    parts["caches"] = figures.energy->caches;
    parts["memory"] = figures.energy->memory;
  }
  if (figures.hierarchy == nullptr) return;
  report["caches"] = LevelsJson(figures, figures.totals);
  for (const CacheLevel level : kCacheLevels) {
    for (const CacheCounters& counters : figures.hierarchy->Counters(level)) {
      report["caches"][kCacheNames[level]]["each"].push_back(
          CountersJson(counters, level));
    }
  }
  const MemoryBus& bus = figures.hierarchy->bus();
  report["bus"] = ChannelJson(bus.link, figures.bus_load);
  report["memory"] = ChannelJson(bus.memory, figures.memory_load);
  report["memory"]["reads"] = bus.reads;
  report["memory"]["writes"] = bus.writes;
  report["memory"]["bytes"] = bus.bytes;
  report["sharing"] = SharingJson(figures);
  report["caches_by_function"] = Json::array();
  for (const FunctionFigures& function : figures.functions) {
    Json& entry = report["caches_by_function"].emplace_back();
    entry["name"] = function.name;
    entry["memory_stall_ns"] = function.account.stall.nanos();
    entry["caches"] = LevelsJson(figures, function.account.caches);
  }
}

void AddMemoryOfThread(const MemoryFigures& figures, MemorySystem& memory,
                       const Thread& thread, Json& json) {
  ByLevel<CacheCounters> counters = memory.AccountOf(thread).caches;
  counters[kL1i].accesses = thread.statistics.instructions;
  json["memory_stall_ns"] = thread.statistics.memory_stall.nanos();
  json["caches"] = LevelsJson(figures, counters);
}

}  // namespace rtshim
