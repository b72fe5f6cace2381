
#include "shim/observe/report/json.h"

#include <sys/resource.h>

#include <cmath>
#include <cstdint>

#include "base/host/call.h"
#include "shim/observe/report/memory_json.h"
#include "target/loader.h"

namespace rtshim {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kReportFormat = 1;

const char* Outcome(Ending::Cause cause) {
  switch (cause) {
    case Ending::Cause::kExit:
      return "exit";
    case Ending::Cause::kUntil:
      return "until";
    case Ending::Cause::kSignal:
      return "signal";
    case Ending::Cause::kDeadlock:
      return "deadlock";
    default:
      return "error";
  }
}

Json Spread(const Histogram& histogram) {
  Json json;
  json["min"] = histogram.least().nanos();
  json["mean"] = histogram.mean().nanos();
  json["p99"] = histogram.Percentile(99).nanos();
  json["max"] = histogram.largest().nanos();
  return json;
}

Json JobsOf(const Thread& thread) {
  const Histogram& responses = thread.jobs.response_times();
  Json json;
  json["count"] = responses.count();
  json["deadline_misses"] = thread.jobs.misses();
  if (!thread.jobs.period().is_zero()) {
    json["period_ns"] = thread.jobs.period().nanos();
  }
  const Duration deadline = thread.jobs.RelativeDeadline(thread.parameters);
  if (!deadline.is_infinite()) json["deadline_ns"] = deadline.nanos();
  if (responses.count() > 0) {
    json["response_ns"] = Spread(responses);
    json["jitter_ns"] = (responses.largest() - responses.least()).nanos();
  }
  return json;
}

Json ThreadJson(const Figures& figures, const Thread& thread) {
  const TaskStatistics& statistics = thread.statistics;
  Json json;
  json["id"] = thread.id;
  json["name"] = figures.simulation.DisplayName(thread);
  json["policy"] = PolicyName(thread.parameters.policy);
  json["priority"] = thread.parameters.priority;
  json["instructions"] = statistics.instructions;
  json["cpu_time_ns"] = statistics.cpu_time.nanos();
  json["ready_time_ns"] = statistics.ready_time.nanos();
  json["blocked_time_ns"] = statistics.blocked_time.nanos();
  json["waits"] = statistics.waits;
  json["preemptions"] = statistics.preemptions;
  json["migrations"] = statistics.migrations;
  if (MemorySystem* memory = figures.simulation.meter().memory()) {
    AddMemoryOfThread(figures.memory, *memory, thread, json);
  }
  if (thread.jobs.response_times().count() > 0 || thread.jobs.misses() > 0) {
    json["jobs"] = JobsOf(thread);
    json["jobs"]["worst_job"] = figures.recorder.WorstJobJson(thread);
  }
  return json;
}

Json CoreJson(const CoreFigures& core) {
  Json json;
  json["thread_time_ns"] = core.threads.nanos();
  json["os_time_ns"] = core.os.nanos();
  json["load"] = std::round(core.load * 1e6) / 1e6;
  json["switches"] = core.switches;
  return json;
}

Json SourcesJson(const TimeSources& sources) {
  Json json;
  json["annotated_ns"] = sources.annotated.nanos();
  json["estimated_ns"] = sources.estimated.nanos();
  json["modelled_ns"] = sources.modelled.nanos();
  json["declared_ns"] = sources.declared.nanos();
  json["host_ns"] = sources.host.nanos();
  return json;
}

Json ProbeJson(const Probe& probe) {
  Json json = Json::object();
  for (const auto& [name, count] : probe.counts()) json[name] = count;
  for (const auto& [name, level] : probe.levels()) {
    json[name]["mean"] = level.Mean();
    json[name]["deviation"] = level.Deviation();
    json[name]["max"] = level.Largest();
  }
  for (const auto& [name, series] : probe.all_series()) {
    const Histogram& values = series.histogram();
    Json& entry = json[name + "_ns"];
    if (values.count() > 0) entry = Spread(values);
    entry["count"] = values.count();
    if (const auto interval = series.Confidence()) {
      entry["ci95"] = interval->nanos();
    }
  }
  return json;
}

Json BackplaneJson(const Port::Figures& figures) {
  Json json;
  json["update_period_ns"] = figures.update_period.nanos();
  json["null_messages"] = figures.null_messages;
  json["predicted_speed"] = figures.predicted_speed;
  json["measured_speed"] = figures.measured_speed;
  for (const Pace& pace : figures.paces) {
    Json& member = json["members"].emplace_back();
    member["host_time_per_virtual_time"] = pace.simulate;
    member["send_ns"] = pace.send;
    member["wake_ns"] = pace.wake;
    member["exchanges_per_virtual_second"] = pace.exchanges * 1e9;
  }
  return json;
}

int64_t Nanos(const timeval& time) {
  return time.tv_sec * kNanosPerSecond + time.tv_usec * 1000;
}

Json HostJson(const Figures& figures) {
  rusage usage{};
  host::Call(SYS_getrusage, RUSAGE_SELF, &usage);
  Json json;
  json["wall_time_ns"] = figures.wall_time.nanos();
  json["cpu_time_ns"] = Nanos(usage.ru_utime) + Nanos(usage.ru_stime);
  json["mips"] = std::round(static_cast<double>(figures.instructions) / 1e6 /
                            figures.wall_time.seconds());
  json["peak_memory_bytes"] = usage.ru_maxrss * 1024;
  const auto parallel = figures.simulation.executor().DescribeParallelism();
  json["threads"] = parallel ? parallel->host_threads : 1;
  if (parallel) {
    json["parallel_share"] = parallel->parallel;
    json["critical_path_share"] = parallel->critical_path;
  }
  if (const Platform* platform = figures.simulation.platform();
      platform != nullptr && platform->backplane()) {
    json["backplane"] = BackplaneJson(*platform->backplane());
  }
  return json;
}

}  // namespace

Json ReportJson(const Figures& figures) {
  Simulation& simulation = figures.simulation;
  Json json;
  json["format"] = kReportFormat;
  json["command"] = figures.command;
  json["outcome"] = Outcome(figures.ending.cause);
  json[figures.ending.cause == Ending::Cause::kSignal ? "signal" : "status"] =
      figures.ending.status;
  json["virtual_time_ns"] = figures.virtual_time.nanos();
  json["instructions"] = figures.instructions;
  json["jobs"] = figures.jobs;
  json["deadline_misses"] = figures.deadline_misses;
  json["worst_response_ns"] = figures.worst_response.nanos();
  json["repeatable"] = figures.unrepeatable.empty();
  if (!figures.unrepeatable.empty()) {
    json["unrepeatable_because"] = figures.unrepeatable;
  }
  json["time_sources"] = SourcesJson(simulation.meter().sources());
  json["time_sources"]["memory_ns"] = figures.memory.stall.nanos();
  json["estimated_functions"] = figures.code.estimated_functions;
  json["unmodelled_calls"] = Json::array();
  for (const auto& [function, count] : figures.code.unmodelled_calls) {
    json["unmodelled_calls"].push_back(
        {{"function", function}, {"count", count}});
  }
  if (figures.code.calibrated_to) {
    json["calibrated_to"] = *figures.code.calibrated_to;
  }
  for (const auto& [name, time_ns, instructions] :
       figures.profile.Functions()) {
    json["functions"].push_back(
        {{"name", name}, {"time_ns", time_ns}, {"instructions", instructions}});
  }
  json["warnings"] = simulation.messages().warnings();
  for (const CoreFigures& core : figures.cores) {
    json["cores"].push_back(CoreJson(core));
  }
  for (const Thread& thread : simulation.process().threads()) {
    json["threads"].push_back(ThreadJson(figures, thread));
  }
  for (const auto& [name, times] : simulation.regions()) {
    json["regions"][name]["count"] = times.count();
    json["regions"][name]["elapsed_ns"] = Spread(times);
  }
  if (Platform* platform = simulation.platform();
      platform != nullptr && platform->board() != nullptr) {
    for (const Probe& probe : platform->board()->around().probes.all()) {
      json[probe.group()][probe.name()] = ProbeJson(probe);
    }
  }
  AddMemory(figures.memory, json);
  json["target"] = TargetToJson(simulation.target());
  json["target"]["sim"].erase("host_threads");
  json["host"] = HostJson(figures);
  return json;
}

}  // namespace rtshim
