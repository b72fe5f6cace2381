// Says what went wrong: who waits for what, held by whom, and where.

#ifndef RTSHIM_SHIM_SIMULATION_DIAGNOSIS_H_
#define RTSHIM_SHIM_SIMULATION_DIAGNOSIS_H_

#include <signal.h>

#include <string>

#include "shim/native/native_thread.h"

namespace rtshim {

// The name that the program gave it, or else its start function's. Call this on
// the service stack.
std::string DisplayName(const Thread& thread);

// No thread can ever run again.
[[noreturn]] void EndInDeadlock();
// `self` has just blocked. Ends the run if that closed a cycle of waits, even
// though other threads could go on.
void EndIfWaitsFormCycle(Thread& self);

void ExplainWaitForSignal();
void ExplainFault(const siginfo_t& info, bool stack_overflow, bool in_program);
// Prints every live thread's state and backtrace.
void ExplainThreads();

// From now on, warns of each unbounded priority inversion.
void WatchForInversions();

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_DIAGNOSIS_H_
