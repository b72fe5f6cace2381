// System calls: the runtime as the program's kernel.

#ifndef RTSHIM_SHIM_LINUX_DISPATCH_H_
#define RTSHIM_SHIM_LINUX_DISPATCH_H_

#include <cstdint>

#include "shim/linux/guest_abi.h"
#include "shim/linux/guest_thread.h"

namespace rtshim {

// Whether another thread could tell when the call happens. If not, the thread
// need not enter the simulation for it.
bool IsOrdered(GuestThread& self, int64_t number);

// Runs the call's handler, then any signal handler that has interrupted it, and
// the call again if that is due.
int64_t PerformSystemCall(GuestThread& self, const SystemCall& call);
// For a call that is not ordered, which no signal interrupts.
int64_t PerformUnordered(GuestThread& self, const SystemCall& call);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DISPATCH_H_
