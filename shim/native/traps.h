// How the program's system calls reach their handlers.
//
// libc's calls to itself cannot be interposed, and some libraries issue system
// calls inline. So the host traps every one that the program makes (syscall
// user dispatch). Replaced functions reach the same handlers without that cost.

#ifndef RTSHIM_SHIM_NATIVE_TRAPS_H_
#define RTSHIM_SHIM_NATIVE_TRAPS_H_

#include <ucontext.h>

#include <cstdint>

#include "shim/linux/guest_abi.h"

namespace rtshim {

void HandleTraps();
// Finds what a trap costs the host, for a run that charges host time.
int64_t MeasureTrap();

// From the program's side of the runtime, and back to `destination`. `trap` has
// the registers, unless the call came through a replaced function.
int64_t MakeSystemCall(const SystemCall& call, ucontext_t* trap,
                       const void* destination);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_TRAPS_H_
