// What happens when no thread can run: virtual time jumps to the next event,
// the host waits for something outside, or the run ends.

#ifndef RTSHIM_SHIM_SIMULATION_IDLE_H_
#define RTSHIM_SHIM_SIMULATION_IDLE_H_

#include "shim/simulation/simulation.h"

namespace rtshim {

void Idle(Simulation& simulation);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_IDLE_H_
