// Turns a fault in a mapping of registers into a transaction.
//
// Moves and string instructions are performed here. Any other instruction runs
// once more on the host, as a copy whose operand is a buffer, and a second
// fault ends that. The runtime is not left in between, so an atomic stays
// atomic.

#ifndef RTSHIM_SHIM_NATIVE_REGISTERS_REGISTER_FAULTS_H_
#define RTSHIM_SHIM_NATIVE_REGISTERS_REGISTER_FAULTS_H_

#include <signal.h>
#include <ucontext.h>

#include "shim/native/host/machine.h"
#include "shim/native/worker.h"

namespace rtshim {

// Null if the fault is the program's own.
SignalHandler RegisterFaultHandler(const Worker& worker, const siginfo_t& fault,
                                   const ucontext_t& frame);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_REGISTERS_REGISTER_FAULTS_H_
