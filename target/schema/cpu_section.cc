#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

Status CheckPackages(const CpuSettings& cpu) {
  if (cpu.cores % cpu.packages == 0) return OkStatus();
  return Failure("cpu.packages must divide cpu.cores");
}

Table CpuTable(Target& target) {
  CpuSettings& cpu = target.cpu;
  return {
      {
          {"isa", cpu.isa, Choice<Isa>({kIsaNames.begin(), kIsaNames.end()}),
           "The instruction set."},
          {"model", cpu.model, Keyword(),
           "The CPU that code is tuned for, as clang's `-mcpu` spells it."},
          {"cores", cpu.cores, Integer(1, kMaxCores), "The number of cores."},
          {"packages", cpu.packages, Integer(1, kMaxCores),
           "The groups of neighbouring cores that each have the shared "
           "caches."},
          {"clock", cpu.clock,
           Rate(Frequency(1'000), Frequency(100'000'000'000)),
           "The clock of every core."},
          {"timing", cpu.timing, Choice<CpuTiming>({"cpi1", "pipeline"}),
           "What an instruction costs: one cycle each, or what the pipeline of "
           "`model` takes."},
          {"library_cpi", cpu.library_cpi, Real(0.1, 100),
           "With `pipeline`, the cycles that an instruction takes in "
           "libraries, which are not annotated."},
      },
      [&cpu] { return CheckPackages(cpu); }};
}

}  // namespace

Section CpuSection(Target& target) {
  return SingleSection("cpu", "The processor.", target, CpuTable);
}

}  // namespace rtshim::schema
