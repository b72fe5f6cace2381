
#include "shim/observe/report/figures.h"

#include <algorithm>

namespace rtshim {

Figures GatherFigures(Simulation& simulation, trace::Recorder& recorder,
                      const Ending& ending,
                      std::span<const std::string> command) {
  const Time now = simulation.kernel().now();
  Figures figures{simulation, recorder, ending, command};
  figures.virtual_time = now.since_start();
  for (const Thread& thread : simulation.process().threads()) {
    const Histogram& responses = thread.jobs.response_times();
    figures.instructions += thread.statistics.instructions;
    figures.jobs += responses.count();
    figures.deadline_misses += thread.jobs.misses();
    if (responses.count() > 0) {
      figures.worst_response =
          std::max(figures.worst_response, responses.largest());
    }
  }
  const Scheduler& scheduler = simulation.kernel().scheduler();
  for (CoreId id = 0; id < scheduler.cores(); ++id) {
    const Processor& processor = scheduler.processor(id);
    CoreFigures& core = figures.cores.emplace_back();
    core.threads = processor.core.work_time();
    core.os = processor.core.stall_time(now);
    core.switches = processor.switches;
    if (now != Time()) {
      core.load =
          (core.threads + core.os).seconds() / now.since_start().seconds();
    }
  }
  Activity activity = {.elapsed = figures.virtual_time,
                       .instructions = figures.instructions};
  for (const CoreFigures& core : figures.cores) {
    activity.busy_core_seconds += (core.threads + core.os).seconds();
  }
  figures.memory = GatherMemoryFigures(simulation, activity);
  figures.unrepeatable = simulation.meter().sources().host.is_zero()
                             ? simulation.messages().unrepeatable()
                             : "code without annotation was charged host time";
  figures.code = simulation.executor().DescribeCode();
  figures.profile = Profile(figures.code.tally, simulation.target().cpu.clock);
  figures.wall_time =
      Duration::Nanos(host::MonotonicNanos() - simulation.host_start_ns());
  return figures;
}

const char* PolicyName(Policy policy) {
  switch (policy) {
    case Policy::kFifo:
      return "fifo";
    case Policy::kRoundRobin:
      return "round-robin";
    case Policy::kDeadline:
      return "deadline";
    default:
      return "other";
  }
}

}  // namespace rtshim
