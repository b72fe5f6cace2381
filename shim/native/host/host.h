// What the runtime needs of the host beyond base/host/: its clocks, its signal
// handlers, and the dynamic linker.

#ifndef RTSHIM_SHIM_NATIVE_HOST_HOST_H_
#define RTSHIM_SHIM_NATIVE_HOST_HOST_H_

#include <cstdint>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "base/host/output_file.h"
#include "base/host/process.h"
#include "shim/native/host/machine.h"

namespace rtshim::host {

// Real elapsed time, without a system call where the host allows that.
int64_t MonotonicNanos();
// CPU time of this host thread.
int64_t CpuNanos();

// The kernel's struct sigaction, which differs from libc's.
struct SignalAction {
  SignalHandler handler = nullptr;
  uint64_t flags = 0;
  void (*restorer)() = nullptr;
  uint64_t mask = 0;
};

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
