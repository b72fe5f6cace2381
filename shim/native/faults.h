// The host's signals at the start, and its faults.
//
// A signal from outside is sent on through the model. A fault goes to the
// faulting thread's handler, unless it is an access to a device's registers.

#ifndef RTSHIM_SHIM_NATIVE_FAULTS_H_
#define RTSHIM_SHIM_NATIVE_FAULTS_H_

#include "osmodel/process/process.h"

namespace rtshim {

// Takes over the mask and the actions that the process was started with.
void AdoptHostSignals(Process& process);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_FAULTS_H_
