
#include "shim/observe/report/json.h"

#include <sys/resource.h>

#include <array>
#include <cmath>
#include <cstdint>

#include "base/host/call.h"
#include "shim/observe/report/chain_stages.h"
#include "shim/observe/report/memory_json.h"
#include "shim/observe/report/verdict_text.h"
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

// Rounded down to a millionth of the deadline.
double PercentOf(const Margin& margin) {
  return std::floor(margin.share * 1e6) / 1e4;
}

void AddDeadlines(const Jobs& jobs, Json& json) {
  json["count"] = jobs.count();
  json["deadline_misses"] = jobs.misses();
  if (!jobs.period().is_zero()) json["period_ns"] = jobs.period().nanos();
  if (!jobs.checked()) return;
  json["deadline_ns"] = jobs.deadline().nanos();
  json["least_margin_percent"] = PercentOf(jobs.least_margin());
  if (jobs.misses() > 0)
    json["first_miss_ns"] = jobs.first_miss().since_start().nanos();
}

Json JobsOf(const Jobs& jobs) {
  constexpr std::array kReleases = {"event", "sleep", "grid", "timer", "mark"};
  const Histogram& responses = jobs.response_times();
  Json json;
  AddDeadlines(jobs, json);
  json["released_by"] = kReleases[static_cast<size_t>(jobs.cause())];
  json["response_ns"] = Spread(responses);
  json["jitter_ns"] = (responses.largest() - responses.least()).nanos();
  return json;
}

Json ChainJson(Simulation& simulation, const Chains::Chain& chain) {
  Json json = {{"name", chain.settings.name},
               {"threads", chain.settings.threads}};
  AddDeadlines(chain.instances, json);
  if (chain.worst.empty()) return json;
  json["latency_ns"] = Spread(chain.instances.response_times());
  json["worst"]["release_ns"] = chain.worst.front().from.since_start().nanos();
  for (const StageFigures& stage : WorstStages(simulation, chain)) {
    json["worst"]["stages"].push_back(
        {{"thread", stage.thread},
         {"id", stage.thread_id},
         {"time_ns", stage.time.nanos()},
         {"waiting_ns", stage.waiting.nanos()},
         {"running_ns", stage.running.nanos()},
         {"preempted_ns", stage.preempted.nanos()},
         {"blocked_ns", stage.blocked.nanos()},
         {"interrupts_ns", stage.os.nanos()}});
  }
  return json;
}

Json DoubtsJson(const std::vector<Finding>& findings) {
  Json json = Json::array();
  for (const Finding& finding : findings) {
    json.push_back({{"id", IdOf(finding.doubt)},
                    {"text", CausesText(finding)},
                    {"remedy", RemedyOf(finding.doubt)}});
  }
  return json;
}

Json VerdictJson(const Judgement& judgement, const Demands& demands) {
  Json json;
  json["verdict"] = NameOf(judgement.verdict);
  if (judgement.closest) {
    const Checked& closest = judgement.checked[*judgement.closest];
    const Margin& margin = closest.jobs->least_margin();
    json["least_margin"] = {
        {"percent", PercentOf(margin)},
        {"slack_ns", margin.slack.nanos()},
        {closest.is_chain ? "chain" : "thread", closest.name}};
  }
  json["required_margin_percent"] = demands.margin_percent;
  json["doubts"] = DoubtsJson(judgement.doubts);
  json["accepted_doubts"] = DoubtsJson(judgement.accepted);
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
  if (thread.jobs.count() > 0) {
    json["jobs"] = JobsOf(thread.jobs);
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
  Json json = VerdictJson(simulation.judgement(), simulation.options().demands);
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
  json["chains"] = Json::array();
  for (const Chains::Chain& chain : simulation.kernel().chains().all())
    json["chains"].push_back(ChainJson(simulation, chain));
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
