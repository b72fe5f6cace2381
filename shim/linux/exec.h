// exec. The new program starts a new simulation.
//
// What Linux keeps across it but only the model knows, the scheduling request
// and the alarm, travels in an environment variable.

#ifndef RTSHIM_SHIM_LINUX_EXEC_H_
#define RTSHIM_SHIM_LINUX_EXEC_H_

#include "shim/simulation/simulation.h"

namespace rtshim {

// Takes over what this process had set before it executed this program.
void RestoreAfterExec(Simulation& simulation);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_EXEC_H_
