
#include "shim/observe/report/summary.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <tuple>
#include <utility>
#include <vector>

#include "base/units.h"
#include "shim/observe/report/chain_stages.h"
#include "shim/observe/report/code_summary.h"
#include "shim/observe/report/hardware_summary.h"
#include "shim/observe/report/memory_summary.h"
#include "shim/observe/report/table.h"
#include "shim/observe/report/verdict_text.h"

namespace rtshim {
namespace {

constexpr size_t kMostThreadsListed = 24;
constexpr size_t kLongestLabel = 32;
constexpr size_t kLoadsInLine = 16;
constexpr size_t kMostFunctionsListed = 5;

std::string Count(int64_t count, const char* noun) {
  return absl::StrCat(count, " ", noun, count == 1 ? "" : "s");
}

std::string Percent(double share) {
  return absl::StrFormat("%.1f%%", share * 100);
}

std::string Headline(const Figures& figures) {
  const Target& target = figures.simulation.target();
  std::string text = absl::StrCat(
      "rtshim: ", FormatDuration(figures.virtual_time), " of virtual time on ",
      target.name, " (", Count(target.cpu.cores, "core"), " at ",
      FormatFrequency(target.cpu.clock), "), simulated in ",
      FormatDuration(figures.wall_time));
  if (figures.ending.cause == Ending::Cause::kUntil)
    text += "; ended by --until";
  if (figures.ending.cause == Ending::Cause::kSignal) {
    const char* name = sigabbrev_np(figures.ending.status);
    absl::StrAppend(&text, "; ended by ",
                    name != nullptr
                        ? absl::StrCat("SIG", name)
                        : absl::StrCat("signal ", figures.ending.status));
  }
  return text + "\n";
}

std::string Deadlines(const Judgement& judgement) {
  std::string text;
  for (const bool is_chain : {false, true}) {
    int64_t count = 0;
    int64_t misses = 0;
    for (const Checked& one : judgement.checked) {
      if (one.is_chain != is_chain) continue;
      count += one.jobs->count();
      misses += one.jobs->misses();
    }
    if (count == 0) continue;
    const std::string outcome = misses > 0 ? absl::StrCat(misses, " MISSED")
                                : judgement.verdict == Verdict::kMet
                                    ? "all met"
                                    : "none missed";
    absl::StrAppend(&text, is_chain ? "  chains        " : "  deadlines     ",
                    outcome, " in ",
                    Count(count, is_chain ? "instance" : "job"), "\n");
  }
  return text;
}

std::string Loads(const Figures& figures) {
  std::string text = "  core load    ";
  for (size_t id = 0; id < figures.cores.size(); ++id) {
    if (id > 0 && id % kLoadsInLine == 0) text += "\n               ";
    absl::StrAppend(&text, " ", Percent(figures.cores[id].load));
  }
  return text + "\n";
}

std::string Sources(const Figures& figures) {
  const TimeSources& sources = figures.simulation.meter().sources();
  Duration modelled = sources.modelled;
  for (const CoreFigures& core : figures.cores) modelled += core.os;
  const std::vector<std::pair<Duration, const char*>> parts = {
      {sources.annotated, "annotated"}, {figures.memory.stall, "cache misses"},
      {modelled, "modelled"},           {sources.estimated, "estimated"},
      {sources.declared, "declared"},   {sources.host, "measured on the host"}};
  Duration total;
  for (const auto& part : parts) total += part.first;
  std::vector<std::string> shares;
  for (const auto& [time, label] : parts) {
    if (time.is_zero()) continue;
    shares.push_back(
        absl::StrCat(Percent(time.seconds() / total.seconds()), " ", label));
  }
  std::string text;
  if (figures.instructions > 0) {
    absl::StrAppend(&text, "  instructions  ", figures.instructions, "\n");
  }
  absl::StrAppend(
      &text, "  CPU time      ",
      shares.empty() ? "none was charged" : absl::StrJoin(shares, ", "), "\n");
  std::vector<std::string> estimated = figures.code.estimated_functions;
  if (estimated.size() > kMostFunctionsListed) {
    estimated.resize(kMostFunctionsListed);
    estimated.emplace_back("and more");
  }
  if (!estimated.empty()) {
    absl::StrAppend(&text, "  estimated     ", absl::StrJoin(estimated, ", "),
                    "\n");
  }
  return absl::StrCat(
      text, CostsSummary(figures.code, figures.simulation.target().library),
      "  repeatable    ",
      figures.unrepeatable.empty() ? "yes" : "no: ", figures.unrepeatable,
      "\n");
}

// Those with misses, jobs or the most CPU time, in order of creation.
std::vector<const Thread*> ThreadsToList(Simulation& simulation) {
  std::vector<const Thread*> threads;
  for (const Thread& thread : simulation.process().threads())
    threads.push_back(&thread);
  std::ranges::sort(threads, std::greater(), [](const Thread* thread) {
    return std::tuple(thread->jobs.misses(),
                      thread->jobs.response_times().count() > 0,
                      thread->statistics.cpu_time, -thread->id);
  });
  threads.resize(std::min(threads.size(), kMostThreadsListed));
  std::ranges::sort(threads, {}, &Thread::id);
  return threads;
}

std::string Label(Simulation& simulation, const Thread& thread) {
  std::string name = simulation.DisplayName(thread);
  if (name.size() > kLongestLabel)
    name.replace(kLongestLabel - 3, name.size(), "...");
  return absl::StrCat(thread.id, " ", name);
}

Table::Row WithSpread(Table::Row row, const Histogram& times) {
  if (times.count() == 0) return row;
  for (const Duration time :
       {times.least(), times.mean(), times.Percentile(99), times.largest()}) {
    row.push_back(FormatDuration(time));
  }
  return row;
}

Table::Row RowOf(const std::string& name, const Jobs& jobs) {
  const Histogram& times = jobs.response_times();
  Table::Row row =
      WithSpread({name, jobs.checked() ? FormatDuration(jobs.deadline()) : "-",
                  absl::StrCat(jobs.count()), absl::StrCat(jobs.misses())},
                 times);
  if (jobs.count() > 0)
    row.push_back(FormatDuration(times.largest() - times.least()));
  return row;
}

std::string Threads(Simulation& simulation) {
  Table threads({"thread", "policy", "CPU time", "ready", "blocked", "waits",
                 "preemptions"});
  Table jobs({"response times", "deadline", "jobs", "missed", "least", "mean",
              "99%", "largest", "jitter"});
  const std::vector<const Thread*> listed = ThreadsToList(simulation);
  for (const Thread* thread : listed) {
    const TaskStatistics& statistics = thread->statistics;
    const SchedulingParameters& parameters = thread->parameters;
    std::string policy = PolicyName(parameters.policy);
    if (parameters.priority > 0)
      absl::StrAppend(&policy, " ", parameters.priority);
    threads.Add({Label(simulation, *thread), policy,
                 FormatDuration(statistics.cpu_time),
                 FormatDuration(statistics.ready_time),
                 FormatDuration(statistics.blocked_time),
                 absl::StrCat(statistics.waits),
                 absl::StrCat(statistics.preemptions)});
    if (thread->jobs.count() > 0)
      jobs.Add(RowOf(Label(simulation, *thread), thread->jobs));
  }
  std::string text = threads.Render();
  if (const size_t rest =
          simulation.process().threads().size() - listed.size()) {
    absl::StrAppend(&text, "  and ", rest, " more, which --report lists\n");
  }
  return text + jobs.Render();
}

std::string WorstJobs(Simulation& simulation, trace::Recorder& recorder) {
  Table table({"worst job", "where its time went"}, /*left_columns=*/2);
  for (const Thread* thread : ThreadsToList(simulation)) {
    const std::string shares = recorder.DescribeWorstJob(*thread);
    if (!shares.empty()) table.Add({Label(simulation, *thread), shares});
  }
  return table.Render();
}

std::string ChainTables(Simulation& simulation) {
  Table chains({"chain", "deadline", "instances", "missed", "least", "mean",
                "99%", "largest", "jitter"});
  Table worst({"worst instance", "stage", "time", "where it went"},
              /*left_columns=*/4);
  for (const Chains::Chain& chain : simulation.kernel().chains().all()) {
    chains.Add(RowOf(chain.settings.name, chain.instances));
    std::string name = chain.settings.name;
    for (const StageFigures& stage : WorstStages(simulation, chain)) {
      worst.Add({std::exchange(name, ""), stage.thread,
                 FormatDuration(stage.time), StageText(stage)});
    }
  }
  return chains.Render() + worst.Render();
}

std::string Regions(Simulation& simulation) {
  Table table({"region", "count", "least", "mean", "99%", "largest"});
  for (const auto& [name, times] : simulation.regions()) {
    table.Add(WithSpread({name, absl::StrCat(times.count())}, times));
  }
  return table.Render();
}

}  // namespace

std::string Summary(const Figures& figures) {
  Simulation& simulation = figures.simulation;
  return absl::StrCat(
      "rtshim: ",
      VerdictText(simulation.judgement(), simulation.options().demands), "\n",
      DoubtLines(simulation.judgement()), Headline(figures),
      Deadlines(simulation.judgement()), Loads(figures), Sources(figures),
      MemoryLines(figures.memory), Threads(simulation),
      WorstJobs(simulation, figures.recorder), ChainTables(simulation),
      Regions(simulation), ProfileSummary(figures.profile),
      MemoryTables(figures.memory), HardwareSummary(simulation.platform()));
}

}  // namespace rtshim
