#include "hal/schema/section.h"

namespace rtshim::schema {
namespace {

Table CpuTable(Target& target) {
  CpuSettings& cpu = target.cpu;
  return {{
      {"isa", cpu.isa, Choice<Isa>({"aarch64", "x86-64"}),
       "The instruction set."},
      {"model", cpu.model, Keyword(),
       "The CPU that code is tuned for, as clang's `-mcpu` spells it."},
      {"cores", cpu.cores, Integer(1, kMaxCores), "The number of cores."},
      {"clock", cpu.clock, Rate(Frequency(1'000), Frequency(100'000'000'000)),
       "The clock of every core."},
      {"timing", cpu.timing, Choice<CpuTiming>({"cpi1"}),
       "What an instruction costs. `cpi1` is one cycle each."},
  }};
}

}  // namespace

Section CpuSection(Target& target) {
  return SingleSection("cpu", "The processor.", target, CpuTable);
}

}  // namespace rtshim::schema
