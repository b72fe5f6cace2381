// What the runtime needs of the host beyond base/host/: its signal handlers,
// traps, and the dynamic linker.

#ifndef RTSHIM_SHIM_NATIVE_HOST_HOST_H_
#define RTSHIM_SHIM_NATIVE_HOST_HOST_H_

#include <cstdint>

#include "shim/native/host/machine.h"

namespace rtshim::host {

void SetSignalAction(int number, SignalHandler handler, uint64_t flags,
                     uint64_t mask);

// This host thread's system calls raise SIGSYS while `*selector` is 1, unless
// they are made here. False if the host cannot do that.
bool TrapSystemCallsWhile(const volatile uint8_t* selector);

// Whether `address` is in librtshim's code.
bool InRuntimeCode(const void* address);

// The definition that librtshim's own hides, or null.
void* NextDefinition(const char* name);

}  // namespace rtshim::host

#endif  // RTSHIM_SHIM_NATIVE_HOST_HOST_H_
