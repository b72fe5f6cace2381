// Where the time of a chain's worst instance went, stage by stage.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_CHAIN_STAGES_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_CHAIN_STAGES_H_

#include <string>
#include <vector>

#include "osmodel/jobs/chains.h"
#include "shim/simulation/simulation.h"

namespace rtshim {

struct StageFigures {
  std::string thread;
  int thread_id;
  Duration time;     // The sum of the rest.
  Duration waiting;  // Until the thread took it: in a queue, or for a release
                     // or a core.
  Duration running;
  Duration preempted;
  Duration blocked;
  Duration os;  // Interrupts and switches.
};

std::vector<StageFigures> WorstStages(Simulation& simulation,
                                      const Chains::Chain& chain);
// "1 ms running, 20 us waiting".
std::string StageText(const StageFigures& stage);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_CHAIN_STAGES_H_
