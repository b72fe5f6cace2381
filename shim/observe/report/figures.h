// What the summary and the report both need to work out.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_FIGURES_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_FIGURES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "shim/observe/profile.h"
#include "shim/observe/report/memory_figures.h"
#include "shim/observe/trace/recorder.h"

namespace rtshim {

struct CoreFigures {
  Duration threads;  // Running them.
  Duration os;       // Switches, interrupts, and calls that block or wake.
  double load = 0;   // Both, as a share of the run.
  int64_t switches = 0;
};

struct Figures {
  Simulation& simulation;
  trace::Recorder& recorder;
  Ending ending;
  std::span<const std::string> command;
  Duration virtual_time{};
  int64_t instructions = 0;
  int64_t jobs = 0;
  int64_t deadline_misses = 0;
  Duration worst_response{};
  std::vector<CoreFigures> cores{};
  std::string unrepeatable{};  // Why another run may differ, if it may.
  Duration wall_time{};
  CodeFigures code{};
  Profile profile{};
  MemoryFigures memory{};
};

Figures GatherFigures(Simulation& simulation, trace::Recorder& recorder,
                      const Ending& ending,
                      std::span<const std::string> command);

// As a target file spells it.
const char* PolicyName(Policy policy);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_FIGURES_H_
