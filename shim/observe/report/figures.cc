#include "shim/observe/report/figures.h"

#include <algorithm>

#include "shim/native/costs/program_costs.h"
#include "shim/native/host/host.h"
#include "shim/simulation/process.h"

namespace rtshim {

Figures GatherFigures(const Ending& ending,
                      std::span<const std::string> command) {
  Process& process = TheProcess();
  const Time now = process.kernel.now();
  Figures figures{.ending = ending, .command = command};
  figures.virtual_time = now.since_start();
  for (const Thread& thread : process.threads) {
    const Histogram& responses = thread.jobs.response_times();
    figures.instructions += thread.instructions;
    figures.jobs += responses.count();
    figures.deadline_misses += thread.jobs.misses();
    if (responses.count() > 0) {
      figures.worst_response =
          std::max(figures.worst_response, responses.largest());
    }
  }
  const Scheduler& scheduler = process.kernel.scheduler();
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
  figures.memory = GatherMemoryFigures(figures);
  figures.unrepeatable = process.meter.sources().host.is_zero()
                             ? process.unrepeatable
                             : "code without annotation was charged host time";
  figures.tally = the_program_costs->TakeTally();
  figures.profile = Profile(figures.tally, process.target.cpu.clock);
  figures.wall_time =
      Duration::Nanos(host::MonotonicNanos() - process.host_start_ns);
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
