// A host timer that preempts code which has no annotation.
//
// Such code never reports its delay by itself, so a spin in it would hold up
// every other thread for ever. Any instruction outside the runtime is a safe
// point: libc's locks wait on the model's futexes, and the runtime takes none.
//
// Where host time is charged, every expiry preempts. Elsewhere that would make
// runs unrepeatable, so an expiry preempts only a thread that is evidently
// stuck: its registers repeat, or it has not entered the runtime for a second
// while other threads are waiting to run.

#ifndef RTSHIM_SHIM_NATIVE_WATCHDOG_H_
#define RTSHIM_SHIM_NATIVE_WATCHDOG_H_

#include <cstdint>

#include "shim/simulation/meter.h"

namespace rtshim {

// Installs the timer's handler, and returns the period that it should have.
int64_t PrepareWatchdog(const Meter& meter);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_WATCHDOG_H_
