// The host's own signals.
//
// The program's handlers and masks exist only in the model. On the host nothing
// is blocked and the runtime catches everything: a signal from outside is sent
// on through the model, and a fault goes to the faulting thread's handler.

#ifndef RTSHIM_SHIM_NATIVE_HOST_SIGNALS_H_
#define RTSHIM_SHIM_NATIVE_HOST_SIGNALS_H_

#include <signal.h>

#include "shim/native/host/host.h"

namespace rtshim {

// Takes over the mask and the dispositions that the process was started with.
void AdoptHostSignals();

// Gives the host what it needs to know of a disposition: it decides about
// zombies and terminal stops by it, and passes "ignore" on through exec.
void MirrorOnHost(int number, const host::SignalAction& action);

// From any host handler: keeps a signal for ForwardHostSignals().
void KeepHostSignal(int number, siginfo_t* info, void* context);
bool HasHostSignals();
void DropHostSignals();
// Returns whether there were any.
bool ForwardHostSignals();

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_HOST_SIGNALS_H_
